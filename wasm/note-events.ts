/** Turns a harmonizer's readouts of notes into beginnings and ends. */
import { PatchError } from "./errors.ts";
import type { CheckedPatch } from "./patch.ts";
import { infoOf } from "./paths.ts";

export interface NoteEvent {
  /** Seconds. An event is told about 50 ms after this, once the note has proved to be one. */
  time: number;
  /** 0 for the singer, and from 1 for the harmony. */
  voice: number;
  /** The nearest MIDI note. */
  note: number;
  on: boolean;
}

export const NOTE_INTERVAL = 0.008;
/** A shorter note is a slide, and a shorter gap a consonant. */
const SHORTEST_SECONDS = 0.045;

/** The singer's first. */
export function noteReadouts(patch: CheckedPatch, effectId: string | undefined): string[] {
  const effect = patch.effects.find(({ id, type }) => type === "harmonizer" && id === (effectId ?? id));
  if (!effect)
    throw new PatchError("", `the patch has no harmonizer${effectId ? ` called ${effectId}` : ""} to give notes`);
  return infoOf(effect)
    .readouts.filter(({ id }) => /(^|\.)note$/.test(id))
    .map(({ id }) => `${effect.id}.${id}`);
}

interface Line {
  sounding: number;
  heard: number;
  since: number;
}

export class NoteTracker {
  readonly #listener: (event: NoteEvent) => void;
  readonly #lines: Line[] = [];
  #now = 0;

  constructor(listener: (event: NoteEvent) => void) {
    this.#listener = listener;
  }

  /** 0 is no note. */
  hear(time: number, notes: readonly number[]): void {
    this.#now = time;
    for (const [voice, exact] of notes.entries()) {
      const line = this.#lines[voice] ?? { sounding: 0, heard: 0, since: time };
      const note = Math.min(Math.max(Math.round(exact), 0), 127);
      this.#lines[voice] = line;
      if (note !== line.heard) Object.assign(line, { heard: note, since: time });
      if (time - line.since >= SHORTEST_SECONDS) this.#change(voice, line, note, line.since);
    }
  }

  /** Ends the notes that are still sounding. */
  end(): void {
    for (const [voice, line] of this.#lines.entries()) this.#change(voice, line, 0, this.#now);
  }

  #change(voice: number, line: Line, note: number, time: number): void {
    const last = line.sounding;
    if (note === last) return;
    line.sounding = note;
    if (last > 0) this.#listener({ time, voice, note: last, on: false });
    if (note > 0) this.#listener({ time, voice, note, on: true });
  }
}
