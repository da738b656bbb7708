import { render } from "descant";
import { between } from "./listen.mjs";
import { add, RATE, sine } from "./signals.mjs";

export const effect = (type, params = {}, mappings = []) => ({ version: 1, effects: [{ type, params }], mappings });

/** Left and right, lined up with the input. */
export async function rendered(samples, patch, { rate = RATE, sidechain } = {}) {
  const soundOf = (channel) => channel && { sampleRate: rate, channels: [channel] };
  return (await render(soundOf(samples), patch, { sidechain: soundOf(sidechain) })).channels;
}

/** The left side, from 0.2 to 0.7 s. */
export const steadily = async (samples, patch, options) =>
  between((await rendered(samples, patch, options))[0], 0.2, 0.7, options?.rate);

/** Sines of amplitude 0.05. */
export const partialsAt = (...hz) => hz.map((one) => sine(one, 0.8, 0.05)).reduce(add);
