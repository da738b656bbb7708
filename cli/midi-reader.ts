import type { MidiEvent } from "../wasm/render.ts";
import { readAs } from "./files.ts";

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const CONTROL_CHANGE = 0xb0;

async function decodeMidi(bytes: Buffer): Promise<MidiEvent[]> {
  if (bytes.toString("latin1", 0, 4) !== "MThd") throw new Error("it is not a MIDI file");
  const { Midi } = (await import("@tonejs/midi")).default;
  const sevenBits = (share: number) => Math.round(127 * share);
  let tracks: InstanceType<typeof Midi>["tracks"];
  try {
    ({ tracks } = new Midi(bytes));
  } catch (cause) {
    throw new Error("this MIDI file is cut off or damaged", { cause });
  }
  const events = tracks.flatMap(({ channel, notes, controlChanges }) => [
    ...notes.map((note) => ({ time: note.time + note.duration, message: [NOTE_OFF | channel, note.midi, 0] })),
    ...Object.values(controlChanges)
      .flat()
      .map(({ time, number, value }) => ({ time, message: [CONTROL_CHANGE | channel, number, sevenBits(value)] })),
    ...notes.map(({ time, midi, velocity }) => ({ time, message: [NOTE_ON | channel, midi, sevenBits(velocity)] })),
  ]);
  return events.sort((a, b) => a.time - b.time);
}

export function readMidi(file: string): Promise<MidiEvent[]> {
  return readAs(file, decodeMidi);
}
