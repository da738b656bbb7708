// Scores mode follow on an accompaniment whose chords are labelled.
import { percent } from "../corpus/curves.mjs";
import { countChanges, framesBetween, hasNote, perform, voicesOf } from "./frames.mjs";

/** A chord is known by its root and its third, if it has one. */
const triadOf = (root, bits) => `${root} ${[4, 3].find((third) => hasNote(bits, root + third))}`;

/** `chords` are `{ start, end, root, tones }`, with the tones in semitones above the root. */
export async function judgeFollowing(samples, chords) {
  const { chordRoot, chordNotes } = await perform(
    voicesOf("follow-guitar"),
    ["chordRoot", "chordNotes"],
    undefined,
    samples,
  );
  const frames = chords.flatMap(({ start, end, root, tones }) => {
    const bits = tones.reduce((sum, tone) => sum | (1 << ((root + tone) % 12)), 0);
    return framesBetween(start, end)
      .filter((frame) => frame < chordRoot.length)
      .map((frame) => ({ played: triadOf(root, bits), heard: triadOf(chordRoot[frame], chordNotes[frame]) }));
  });
  const changesOf = (side) => countChanges(frames.map((frame) => frame[side]));
  return {
    "triad %": percent(frames, ({ played, heard }) => played === heard),
    "changes x": changesOf("heard") / Math.max(changesOf("played"), 1),
  };
}
