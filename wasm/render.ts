import { readPatch } from "./check-patch.ts";
import { checkLive, needsWhole, passesOf } from "./passes.ts";
import type { CheckedPatch, Patch } from "./patch.ts";
import { renderLive } from "./render-live.ts";
import type { RenderOptions } from "./render-options.ts";
import { checkFits, renderWhole } from "./render-whole.ts";
import { checkSound, type Sound } from "./sound.ts";

const isWhole = ({ effects }: CheckedPatch): boolean => effects.some(needsWhole);

function checkSidechain(sidechain: Sound, sampleRate: number): void {
  checkSound("sidechain", sidechain);
  if (sidechain.sampleRate !== sampleRate) {
    throw new RangeError(`the sidechain is at ${sidechain.sampleRate} Hz; resample it to the input's ${sampleRate} Hz`);
  }
}

/** Runs a whole recording through a patch. The result has the patch's channels, is lined up with the input, and keeps its tail. */
export async function render(sound: Sound, patch: Patch, options: RenderOptions = {}): Promise<Sound> {
  checkSound("input", sound);
  if (options.sidechain) checkSidechain(options.sidechain, sound.sampleRate);
  const checked = readPatch(patch);
  if (options.live) checkLive(checked);
  const passes = passesOf(checked);
  if (passes.some(isWhole)) checkFits("input", sound);
  if (passes.some(isWhole) && options.sidechain) checkFits("sidechain", options.sidechain);

  const singing = passes.find(({ effects }) => effects.some(({ type }) => type === "harmonizer")) ?? passes[0];
  let result = sound;
  for (const [index, pass] of passes.entries()) {
    result = await (isWhole(pass) ? renderWhole : renderLive)(result, pass, {
      ...options,
      onNote: pass === singing ? options.onNote : undefined,
      onProgress: (share) => options.onProgress?.((index + share) / passes.length),
    });
  }
  options.onProgress?.(1);
  const [left, right = left?.slice()] = result.channels;
  return left && right && result.channels.length < 2 ? { ...result, channels: [left, right] } : result;
}
