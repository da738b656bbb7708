// Harmonizes a second of A3, saves it, and prints the notes that were sung.
import { writeFileSync } from "node:fs";
import { encodeWav, presets, render } from "descant";

const sampleRate = 48000;
const tone = Float32Array.from({ length: sampleRate }, (_, i) => 0.4 * (((220 * i) / sampleRate) % 1) - 0.2);
const onNote = ({ voice, note, on }) => on && console.log(`voice ${voice}: MIDI note ${note}`);
const harmony = await render({ sampleRate, channels: [tone] }, presets["third-above"], { onNote });
writeFileSync("harmony.wav", encodeWav(harmony, "16"));
