/** Notes as the page shows them. A note is a MIDI number, and may be fractional. */

export interface Tonality {
  /** Pitch class, 0 for C. */
  tonic: number;
  /** The harmonizer's `scaleNotes`: a bit for each pitch class. */
  pitchClasses: number;
  a4: number;
}

const SHARPS = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
const FLATS = ["C", "D♭", "D", "E♭", "E", "F", "G♭", "G", "A♭", "A", "B♭", "B"];

export const pitchClassOf = (note: number): number => ((note % 12) + 12) % 12;
export const hzToNote = (hz: number, { a4 }: Tonality): number => 69 + 12 * Math.log2(hz / a4);
export const noteToHz = (note: number, { a4 }: Tonality): number => a4 * 2 ** ((note - 69) / 12);

export function isInScale(note: number, { pitchClasses }: Tonality): boolean {
  return (pitchClasses & (1 << pitchClassOf(note))) !== 0;
}

/** With sharps or with flats, whichever spreads the scale over more letters. */
export function noteName(note: number, tonality: Tonality): string {
  const letters = (names: string[]) =>
    new Set(names.filter((_, index) => isInScale(index, tonality)).map(([letter]) => letter)).size;
  const names = letters(FLATS) > letters(SHARPS) ? FLATS : SHARPS;
  return `${names[pitchClassOf(note)]}${Math.floor(note / 12) - 1}`;
}
