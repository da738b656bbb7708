import { FADE_SECONDS, fadeOut, type Source, Trouble } from "./source.ts";

const MISSING = "No microphone was found. Plug one in and try again, or try the demo singer.";
const ADVICE: Record<string, string> = {
  NotAllowedError:
    "The microphone is blocked. Allow it for this page with the icon beside the address, and for this browser in your system’s privacy settings. Then try again.",
  NotFoundError: MISSING,
  OverconstrainedError: "That microphone is no longer there. Plug it in again, or try again to use another.",
  NotReadableError: "The microphone could not be opened. Close any other program that is using it, then try again.",
};

/** Voice processing is made for calls: it adds delay, and takes a held note for noise. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, latency: { ideal: 0 } };

async function ask(deviceId: string | undefined): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Trouble(MISSING);
  try {
    return await navigator.mediaDevices.getUserMedia({
      audio: { ...UNPROCESSED, ...(deviceId && { deviceId: { exact: deviceId } }) },
    });
  } catch (cause) {
    const { name, message } = cause as Error;
    throw new Trouble(ADVICE[name] ?? `The microphone could not be started (${message || name}). Try again.`, {
      cause,
    });
  }
}

export async function openMicrophone(
  context: AudioContext,
  deviceId: string | undefined,
  onLost: () => void,
): Promise<Source> {
  const stream = await ask(deviceId);
  const [track] = stream.getAudioTracks();
  if (!track) throw new Trouble(MISSING);
  track.addEventListener("ended", onLost);
  // Mono, or a microphone on one input of a two-input interface would be heard in one ear.
  const output = new GainNode(context, { channelCount: 1, channelCountMode: "explicit" });
  const input = context.createMediaStreamSource(stream);
  input.connect(output);
  const settings: MediaTrackSettings & { latency?: number } = track.getSettings();
  return {
    output,
    latency: settings.latency,
    deviceId: settings.deviceId,
    stop() {
      track.removeEventListener("ended", onLost);
      fadeOut(output);
      setTimeout(() => {
        track.stop();
        input.disconnect();
      }, 1000 * FADE_SECONDS);
    },
  };
}

/** Browsers name them only once the microphone has been allowed. */
export async function listMicrophones(): Promise<MediaDeviceInfo[]> {
  const devices = (await navigator.mediaDevices?.enumerateDevices().catch(() => [])) ?? [];
  return devices.filter(({ kind, deviceId }) => kind === "audioinput" && deviceId !== "");
}
