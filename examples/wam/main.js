import { initializeWamHost } from "@webaudiomodules/sdk";
import Descant from "descant/wam";

document.querySelector("button").onclick = async () => {
  const context = new AudioContext({ latencyHint: 0 });
  const [groupId] = await initializeWamHost(context);
  const plugin = await Descant.createInstance(groupId, context);
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const microphone = context.createMediaStreamSource(await navigator.mediaDevices.getUserMedia({ audio }));
  microphone.connect(plugin.audioNode).connect(context.destination);
  document.body.append(await plugin.createGui());
};
