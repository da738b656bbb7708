/** A render has no hand on its gestures, so each is given one value for the whole recording. */
import type { MidiEvent } from "descant";

const CONTROL_CHANGE = 0xb0;
const CONTROLLERS = [16, 17, 18, 19, 80, 81, 82, 83];

/** `values` go from 0 to 1, under the gestures' numbers. */
export const gestureEvents = (values: ReadonlyMap<number, number>): MidiEvent[] =>
  [...values].map(([gesture, value]) => ({
    time: 0,
    message: [CONTROL_CHANGE, CONTROLLERS[gesture - 1] ?? 0, Math.round(127 * value)],
  }));
