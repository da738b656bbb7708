// A swerve is a move of a voice, away and back within 100 ms, that the singer did not make.
import { STEP } from "../corpus/listener.mjs";

const REACH = Math.round(0.05 / STEP);
const NEAR = Math.round(0.02 / STEP);
/** In semitones. A larger move is the listener's own slip of an octave. */
const [SWERVE, SINGERS_MOVE, LARGEST] = [0.7, 0.3, 6];

/** How far the curve falls from a frame in one direction, before it rises higher or breaks off. */
function fallFrom(curve, frame, direction) {
  let lowest = curve[frame];
  for (let step = 1; step <= REACH && curve[frame + direction * step] <= curve[frame]; step++)
    lowest = Math.min(lowest, curve[frame + direction * step]);
  return curve[frame] - lowest;
}

function peaksOf(curve, least) {
  return [...curve.keys()].filter((frame) => {
    const height = Math.min(fallFrom(curve, frame, -1), fallFrom(curve, frame, 1));
    return curve[frame] > curve[frame - 1] && height >= least && height <= LARGEST;
  });
}

/** For each minute of singing. Both curves are MIDI notes, with NaN where there is no pitch. */
export function swervesPerMinute(voice, singer) {
  const swerves = [1, -1].flatMap((sign) => {
    const turned = (curve) => curve.map((note) => sign * note);
    const own = peaksOf(turned(singer), SINGERS_MOVE);
    return peaksOf(turned(voice), SWERVE).filter((frame) => own.every((other) => Math.abs(other - frame) > NEAR));
  });
  return (60 * swerves.length) / (STEP * singer.filter(Number.isFinite).length);
}
