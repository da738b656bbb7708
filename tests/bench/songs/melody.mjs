// Scores the notes, the chords and the key under a singer whose notes are labelled.
import { noteHz } from "../../support/signals.mjs";
import { mean, percent } from "../corpus/curves.mjs";
import { listen, STEP } from "../corpus/listener.mjs";
import { countChanges, framesBetween, hasNote, perform, pitchCurve, voicesOf } from "./frames.mjs";
import { swervesPerMinute } from "./swerves.mjs";

const KEYS = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const MAJOR = [0, 2, 4, 5, 7, 9, 11, 12];
const MAJOR_THIRD_DEGREES = [0, 5, 7, 12];
/** In semitones. A label that is further from the scale could mean either neighbour, and is not judged. */
const CLEAR = 0.35;
/** A voice has arrived once it stays for so many frames. */
const STAY = Math.round(0.04 / STEP);

function placeInScale(note, tonic) {
  const above = (note - tonic) % 12;
  const degree = MAJOR.reduce((a, b) => (Math.abs(b - above) < Math.abs(a - above) ? b : a));
  return { degree, off: above - degree };
}

/** The tonic, with its fraction, of the major scale that lies nearest to the notes. */
function bestTonic(notes) {
  const tonics = Array.from({ length: 600 }, (_, step) => step / 50);
  const misfits = tonics.map((tonic) =>
    mean(notes.map(({ start, end, note }) => (end - start) * Math.min(placeInScale(note, tonic).off ** 2, 0.25))),
  );
  return tonics[misfits.indexOf(Math.min(...misfits))];
}

/** `notes` are `{ start, end, note }`, in seconds and MIDI notes with their fractions. */
export function studyMelody(samples, notes, tonic = bestTonic(notes)) {
  const tuning = tonic - Math.round(tonic);
  const lowestHz = Math.max(50, 0.6 * noteHz(Math.min(...notes.map(({ note }) => note))));
  const meant = notes.map(({ start, end, note }) => {
    const { degree, off } = placeInScale(note, tonic);
    const third = MAJOR_THIRD_DEGREES.includes(degree) ? 4 : 3;
    return { frames: framesBetween(start, end), note: Math.round(note - off - tuning), third, off };
  });
  return {
    samples,
    tuning,
    lowestHz,
    sung: listen(samples, lowestHz).notes,
    given: { key: KEYS[Math.round(tonic) % 12], a4: noteHz(69 + tuning) },
    clear: meant.filter(({ off }) => Math.abs(off) < CLEAR),
    changes: Math.max(countChanges(meant.map(({ note }) => note)), 1),
  };
}

/** The percent of the clear notes' pitched frames on which `holds(frame, note)`. */
function timeOn({ clear, sung }, holds) {
  const cases = clear.flatMap((note) => note.frames.flatMap((frame) => (sung[frame] ? [[frame, note]] : [])));
  return percent(cases, ([frame, note]) => holds(frame, note));
}

/** A third above, told the key and fully corrected. */
export async function judgeThird(melody) {
  const { sound } = await perform(
    voicesOf("third-above", { ...melody.given, correction: 1 }),
    ["note"],
    melody.samples,
  );
  const voice = pitchCurve(sound, melody.lowestHz);
  const isRight = (frame, { note, third }) => Math.abs(voice[frame] - melody.tuning - note - third) < 0.5;
  const arrivals = melody.clear.map((note) =>
    note.frames.findIndex(
      (_, i) => i + STAY <= note.frames.length && note.frames.slice(i, i + STAY).every((frame) => isRight(frame, note)),
    ),
  );
  return {
    "right %": timeOn(melody, isRight),
    "wait ms": 1000 * STEP * mean(arrivals.filter((frames) => frames >= 0)),
  };
}

/** An inner voice of four-part chords, told the key. */
export async function judgeChordVoice(melody) {
  const others = { "voice1.gain": -60, "voice2.gain": -60, "voice4.gain": -60 };
  const patch = voicesOf("major-chords", { ...melody.given, ...others });
  const { sound, note, chordNotes } = await perform(patch, ["note", "chordNotes"], melody.samples);
  const timesSung = (values) => countChanges(values.filter((_, frame) => note[frame] > 0)) / melody.changes;
  return {
    "swerves/min": swervesPerMinute(pitchCurve(sound, 0.75 * melody.lowestHz), melody.sung),
    "notes x": timesSung(note),
    "chords x": timesSung(chordNotes),
    "fits %": timeOn(melody, (frame, meant) => hasNote(chordNotes[frame], meant.note)),
  };
}

/** A third above, with the key on auto. */
export async function judgeAutoKey(melody) {
  const patch = voicesOf("third-above", { key: "auto" });
  const { sound, note, scaleNotes } = await perform(patch, ["note", "scaleNotes"], melody.samples);
  const voice = pitchCurve(sound, melody.lowestHz);
  return {
    "auto %": timeOn(melody, (frame, { third }) => Math.abs(voice[frame] - melody.sung[frame] - third) < 0.5),
    "key changes": countChanges(scaleNotes.filter((_, frame) => note[frame] > 0)),
  };
}
