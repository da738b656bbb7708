import { channelCountOf } from "./check-patch.ts";
import { createEngine } from "./engine.ts";
import type { ModuleOptions } from "./module.ts";
import type { NoteEvent } from "./note-events.ts";
import type { Patch } from "./patch.ts";
import { checkSound, excerpt, joined, type Sound } from "./sound.ts";

export interface MidiEvent {
  /** Seconds from the start of the recording. */
  time: number;
  message: ArrayLike<number>;
}

export interface RenderOptions extends ModuleOptions {
  /** At the input's sample rate, and of any length. */
  sidechain?: Sound;
  midi?: readonly MidiEvent[];
  /** Is told the notes of the first harmonizer. */
  onNote?: (event: NoteEvent) => void;
  /** Gives what a listener would have heard: the delay left in, and the input's length. */
  live?: boolean;
}

const CHUNK_FRAMES = 1 << 16;
/** Half a step of 16-bit sound: below this, a tail has ended. */
const SILENCE = 2 ** -16;

function lastSound(channels: readonly Float32Array[], earliest: number): number {
  return Math.max(earliest, ...channels.map((samples) => samples.findLastIndex((x) => Math.abs(x) > SILENCE) + 1));
}

/** Runs a whole recording through a patch. The result has the patch's channels, is lined up with the input, and keeps its tail. */
export async function render(sound: Sound, patch: Patch, options: RenderOptions = {}): Promise<Sound> {
  const frames = checkSound("input", sound);
  const { sampleRate } = sound;
  const { sidechain, midi = [], live } = options;
  if (sidechain) {
    checkSound("sidechain", sidechain);
    if (sidechain.sampleRate !== sampleRate) {
      throw new RangeError(
        `the sidechain is at ${sidechain.sampleRate} Hz; resample it to the input's ${sampleRate} Hz`,
      );
    }
  }
  const channelCount = channelCountOf(patch);
  const engine = await createEngine({ ...options, sampleRate, patch });
  try {
    for (const { time, message } of midi) engine.midi(message, time);
    const stopNotes = options.onNote && engine.notes(options.onNote);
    const run = (from: number, length: number): Float32Array[] => {
      const output = Array.from({ length: channelCount }, () => new Float32Array(length));
      for (let at = 0; at < length; at += CHUNK_FRAMES) {
        const count = Math.min(CHUNK_FRAMES, length - at);
        const part = (channels: readonly Float32Array[]) => excerpt(channels, from + at, count);
        engine.process(part(sound.channels), excerpt(output, at, count), part(sidechain?.channels ?? []));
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
