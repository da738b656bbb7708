// For the effects that need the whole recording.
import { render } from "descant";
import { between, cents, pitchOf } from "./listen.mjs";
import { noteHz, RATE } from "./signals.mjs";

export const ENGINES = ["wsola", "vocoder", "sinusoidal"];

export const offline = (type, params = {}, { data, mappings = [] } = {}) => ({
  version: 1,
  effects: [{ id: "it", type, params, ...(data && { data }) }],
  mappings,
});

/** The left side, with all that the render told. `sound` is one channel or a list of them. */
export async function edited(sound, patch, { rate = RATE, sidechain, ...options } = {}) {
  const told = { warnings: [], curves: {} };
  const { channels } = await render({ sampleRate: rate, channels: Array.isArray(sound) ? sound : [sound] }, patch, {
    ...options,
    sidechain: sidechain && { sampleRate: rate, channels: [sidechain] },
    onCurves: (curves) => Object.assign(told.curves, curves),
    onWarning: (message) => told.warnings.push(message),
  });
  return { heard: channels[0], channels, ...told };
}

/** The times at which the level over 2 ms leaps to three times that of the 15 ms before, and over the floor. */
export function startsIn(samples, floor = 0.03) {
  const block = RATE / 2000;
  const powers = Array.from({ length: samples.length / block }, (_, i) =>
    samples.subarray(i * block, (i + 1) * block).reduce((sum, x) => sum + (x * x) / block, 0),
  );
  const mean = (from, to) =>
    powers.slice(Math.max(from, 0), Math.max(to, 0)).reduce((sum, x) => sum + x, 0) / (to - from);
  const starts = [];
  for (let i = 0; i < powers.length; i++) {
    const leaps = mean(i - 3, i + 1) > Math.max(9 * mean(i - 33, i - 3), floor ** 2);
    if (leaps && i / 2000 > (starts.at(-1) ?? -1) + 0.012) starts.push(i / 2000);
  }
  return starts;
}

/** As a MIDI note. */
export const noteAt = (samples, time, seconds = 0.03) =>
  69 + cents(pitchOf(between(samples, time - seconds / 2, time + seconds / 2), RATE, 75), noteHz(69)) / 100;

export const notesIn = (samples, from, to, step = 0.01) =>
  Array.from({ length: Math.round((to - from) / step) }, (_, i) => noteAt(samples, from + i * step));

/** The strongest rate in a curve that has a value every 10 ms, and how far it swings each way at that rate. */
export function swayOf(curve) {
  const mean = curve.reduce((sum, x) => sum + x) / curve.length;
  const sizeAt = (hz) => {
    const part = (wave) => curve.reduce((sum, x, i) => sum + (x - mean) * wave((2 * Math.PI * hz * i) / 100), 0);
    return (2 * Math.hypot(part(Math.cos), part(Math.sin))) / curve.length;
  };
  const sways = Array.from({ length: 280 }, (_, i) => ({ hz: 1 + i / 20, size: sizeAt(1 + i / 20) }));
  return sways.reduce((best, sway) => (sway.size > best.size ? sway : best));
}
