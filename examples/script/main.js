import { createNode, presets } from "../node_modules/descant/dist/index.js";

document.querySelector("button").onclick = async () => {
  const context = new AudioContext({ latencyHint: 0 });
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const microphone = context.createMediaStreamSource(await navigator.mediaDevices.getUserMedia({ audio }));
  microphone.connect(await createNode(context, { patch: presets["third-above"] })).connect(context.destination);
};
