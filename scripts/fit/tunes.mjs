// Counts which intervals and which degrees of the key tunes take.

/** @typedef {{ sharps: number, notes: [start: number, end: number, note: number][] }} LeadSheet */

/** As in the C. */
const WIDEST_INTERVAL = 13;

/** @param {number[]} counts */
const sharesOf = (counts) => counts.map((count) => count / counts.reduce((sum, one) => sum + one));

/**
 * A tune is taken to be in the major or the minor key of its signature if it ends on that tonic, and is otherwise left
 * out of the degrees. Every count starts at 1, so that nothing is impossible.
 * @param {LeadSheet[]} sheets
 */
export function countTunes(sheets) {
  const intervals = Array(2 * WIDEST_INTERVAL + 1).fill(1);
  const degrees = [Array(12).fill(1), Array(12).fill(1)];
  for (const { sharps, notes } of sheets) {
    const tonic = (notes.at(-1)?.[2] ?? 0) % 12;
    const counts = degrees[[0, 9].indexOf((tonic - 7 * sharps + 84) % 12)];
    for (const [index, [, , note]] of notes.entries()) {
      const interval = note - (notes[index - 1]?.[2] ?? note);
      if (interval !== 0 && Math.abs(interval) <= WIDEST_INTERVAL) intervals[interval + WIDEST_INTERVAL]++;
      if (counts) counts[(note - tonic + 12) % 12]++;
    }
  }
  return { intervals: sharesOf(intervals), degrees: degrees.map(sharesOf) };
}
