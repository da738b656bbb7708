/** Where the player's hand is, and what that is in the gestures of the instrument's preset. */
import { presets, SAMPLE_COUNT } from "descant";
import { INSTRUMENT_PRESET } from "../preset-groups.ts";

export interface Hand {
  /** 0 on the start line and 1 on the stop line, and beyond them above and below. */
  position: number;
  /** Pixels to the right of the surface's middle, so that one wiggle bends as far on any screen. */
  sideways: number;
  /** From 0 to 1. */
  pressure: number;
  /** Degrees to the right, and away from the player. */
  tilt: readonly [right: number, forward: number];
}

/** Of a device that knows neither. */
export const NEUTRAL = { pressure: 0.5, tilt: [0, 0] } as const;

/** From one end of the wiggle's range to the other; wider than the surface ever is. */
const WIGGLE_PIXELS = 1100;
const FULL_TILT_DEGREES = 60;
const [TOP = 0, BOTTOM = 1] =
  presets[INSTRUMENT_PRESET].mappings?.find(({ to }) => to.endsWith(".position"))?.range ?? [];

const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);

/** In the order in which to send them: the sound is last, so that it starts with the hand in place. */
export function gesturesFor(hand: Hand | undefined, slot: number | undefined): [name: string, value: number][] {
  if (!hand)
    return [
      ["gesture1", 0],
      ["gesture2", 0],
    ];
  const { position, sideways, pressure, tilt } = hand;
  return Object.entries({
    gesture6: tilt[1] / FULL_TILT_DEGREES,
    gesture5: 0.5 + tilt[0] / (2 * FULL_TILT_DEGREES),
    gesture4: pressure,
    gesture3: 0.5 + sideways / WIGGLE_PIXELS,
    gesture2: (position - TOP) / (BOTTOM - TOP),
    gesture1: slot === undefined ? 0 : (slot + 1) / SAMPLE_COUNT,
  }).map(([name, value]) => [name, clamp(value)]);
}
