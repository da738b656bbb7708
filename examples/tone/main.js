import { createNode, presets } from "descant";
import * as Tone from "tone";

document.querySelector("button").onclick = async () => {
  await Tone.start();
  const harmony = await createNode(Tone.getContext(), { patch: presets["third-above"] });
  const synth = new Tone.Synth({ oscillator: { type: "sawtooth" } });
  Tone.connectSeries(synth, harmony, Tone.getDestination());
  synth.triggerAttack("A3");
};
