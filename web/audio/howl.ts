/**
 * Tells howling feedback from music. A flute can look just like a howl, so a suspect sound is only put to the test:
 * the output dips for a moment, and if the microphone falls with it, it was hearing the loudspeaker.
 */
export const HOWL_FEATURES = ["level", "spectrum"] as const;
export const HOWL_INTERVAL = 0.05;

export interface Heard {
  time: number;
  level: number;
  spectrum: Float32Array;
}

const QUIETEST_DB = -35;
/** A howl grows or stands. Music falls back by more than this between notes. */
const SAG_DB = 4;
/** How long a sound must stand to be suspect: as one bare tone, or as anything, since shifted voices howl in chords. */
const [WHISTLE_SECONDS, ROAR_SECONDS] = [1, 3];
/** How far a bare tone stands over everything that is not within `SKIRT_BANDS` of it. */
const BARE_DB = 20;
const SKIRT_BANDS = 8;
/** Longer than a device's delay and a room's first echoes. */
const DIP_SECONDS = 0.4;
const DIP_DB = 18;
/** A microphone this loud is overloaded, and would not show a small dip. */
const [OVERLOAD_DB, DEEP_DIP_DB] = [-9, 60];
const PROOF_DB = 9;
const [DUCK_STEP_DB, DEEPEST_DUCK_DB] = [12, 48];

function bareBandOf(spectrum: Float32Array): number | undefined {
  const peak = Math.max(...spectrum);
  const band = spectrum.indexOf(peak);
  return spectrum.every((db, at) => Math.abs(at - band) <= SKIRT_BANDS || db < peak - BARE_DB) ? band : undefined;
}

export class HowlDetector {
  /** By how much proven howls have turned the output down. */
  duckedDb = 0;

  #stand = { since: 0, loudest: -Infinity, clearedAt: -Infinity };
  #tone: { band: number; since: number } | undefined;
  #dip: { since: number; level: number; db: number } | undefined;

  /** What the output is to be multiplied by. */
  get gain(): number {
    return 10 ** (-(this.duckedDb + (this.#dip?.db ?? 0)) / 20);
  }

  hear(heard: Heard): void {
    const { time, level } = heard;
    const dip = this.#dip;
    if (!dip) {
      if (this.#suspects(heard)) this.#dip = { since: time, level, db: level > OVERLOAD_DB ? DEEP_DIP_DB : DIP_DB };
    } else if (time - dip.since >= DIP_SECONDS) {
      if (level < dip.level - PROOF_DB) this.duckedDb = Math.min(DEEPEST_DUCK_DB, this.duckedDb + DUCK_STEP_DB);
      else this.#stand.clearedAt = dip.level;
      this.#dip = undefined;
    }
  }

  #suspects({ time, level, spectrum }: Heard): boolean {
    if (level < QUIETEST_DB || level < this.#stand.loudest - SAG_DB) {
      this.#stand = { since: time, loudest: level, clearedAt: -Infinity };
      this.#tone = undefined;
      return false;
    }
    this.#stand.loudest = Math.max(level, this.#stand.loudest);
    const band = bareBandOf(spectrum);
    if (band === undefined) this.#tone = undefined;
    else if (!this.#tone || Math.abs(band - this.#tone.band) > 1) this.#tone = { band, since: time };
    // A drone that has passed the test is left in peace, unless something grows over it.
    if (level < this.#stand.clearedAt + SAG_DB) return false;
    return time - (this.#tone?.since ?? time) >= WHISTLE_SECONDS || time - this.#stand.since >= ROAR_SECONDS;
  }
}
