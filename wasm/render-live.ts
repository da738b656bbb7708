/** A recording through the live engine. */
import { outputChannels } from "./channels.ts";
import { createEngine } from "./engine.ts";
import type { CheckedPatch, Patch } from "./patch.ts";
import type { RenderOptions } from "./render-options.ts";
import { excerpt, joined, type Sound } from "./sound.ts";

const CHUNK_FRAMES = 1 << 16;
/** Half a step of 16-bit sound: below this, a tail has ended. */
const SILENCE = 2 ** -16;

function lastSound(channels: readonly Float32Array[], earliest: number): number {
  return Math.max(earliest, ...channels.map((samples) => samples.findLastIndex((x) => Math.abs(x) > SILENCE) + 1));
}

export async function renderLive(sound: Sound, patch: CheckedPatch, options: RenderOptions): Promise<Sound> {
  const frames = sound.channels[0]?.length ?? 0;
  const { sampleRate } = sound;
  const { sidechain, midi = [], live } = options;
  const channelCount = outputChannels(patch);
  const engine = await createEngine({ ...options, sampleRate, patch: patch as Patch });
  try {
    for (const { time, message } of midi) engine.midi(message, time);
    const stopNotes = options.onNote && engine.notes(options.onNote);
    const run = (from: number, length: number): Float32Array[] => {
      const output = Array.from({ length: channelCount }, () => new Float32Array(length));
      for (let at = 0; at < length; at += CHUNK_FRAMES) {
        const count = Math.min(CHUNK_FRAMES, length - at);
        const part = (channels: readonly Float32Array[]) => excerpt(channels, from + at, count);
        engine.process(part(sound.channels), excerpt(output, at, count), part(sidechain?.channels ?? []));
        if (from + at < frames) options.onProgress?.((from + at) / frames);
      }
      return output;
    };
    const parts = [run(0, frames)];
    const delay = live ? 0 : Math.round(engine.latency * sampleRate);
    // Asked again and again, since a mapping may lengthen the tail as the sound ends.
    const lacking = (done: number): number => (live ? 0 : frames + delay + Math.ceil(engine.tail * sampleRate) - done);
    for (let done = frames, more = lacking(done); more > 0; done += more, more = lacking(done))
      parts.push(run(done, more));
    stopNotes?.();
    const whole = joined(parts);
    const end = lastSound(whole, frames + delay);
    return { sampleRate, channels: whole.map((samples) => samples.subarray(delay, end)) };
  } finally {
    engine.dispose();
  }
}
