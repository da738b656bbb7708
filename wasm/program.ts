/** Turns a checked patch into the numbers that `create_chain` in exports.c reads. */
import type { ParamInfo } from "./catalog-types.ts";
import { boundsOf } from "./check-mapping.ts";
import { checkEntry } from "./check-values.ts";
import type { Program } from "./commands.ts";
import { catalog } from "./generated/catalog.ts";
import {
  type CheckedEffect,
  type CheckedPatch,
  type Mapping,
  type MappingSource,
  type ParamValue,
  SOUND_SOURCES,
} from "./patch.ts";
import { findTarget, infoOf, keyOf } from "./paths.ts";

const GESTURE_SOURCE = SOUND_SOURCES.length;
const DEFAULT_SMOOTH_MS = 20;

export function numberFor(param: ParamInfo, value: ParamValue = param.default): number {
  return "choices" in param ? param.choices.indexOf(String(value)) : Number(value);
}

function numbersFor(params: readonly ParamInfo[], given: Record<string, ParamValue>): number[] {
  return params.map((param) => numberFor(param, given[param.id]));
}

function sourceNumbers(source: MappingSource): number[] {
  const weight = source.weight ?? 1;
  if ("gesture" in source) return [GESTURE_SOURCE, source.gesture - 1, ...(source.range ?? [0, 1]), weight];
  const feature = checkEntry(source.feature, "feature", "feature", catalog.features);
  const range = source.range ?? [feature.min, feature.max];
  return [SOUND_SOURCES.indexOf(source.source ?? "input"), catalog.features.indexOf(feature), ...range, weight];
}

function mappingNumbers(mapping: Mapping, effects: readonly CheckedEffect[]): number[] {
  const { effect, param, index } = findTarget(mapping.to, "to", effects);
  const { min, max } = boundsOf(param);
  return [
    effects.indexOf(effect),
    index,
    ...(mapping.range ?? [min, max]),
    (mapping.smooth ?? DEFAULT_SMOOTH_MS) / 1000,
    mapping.from.length,
    ...mapping.from.flatMap(sourceNumbers),
  ];
}

export function compile(patch: CheckedPatch): Program {
  const seed = patch.seed ?? 1;
  const mappings = patch.mappings.flatMap((mapping) => mappingNumbers(mapping, patch.effects));
  const sourceCount = patch.mappings.reduce((count, { from }) => count + from.length, 0);
  const numbers = [patch.effects.length, patch.mappings.length, sourceCount];
  const shape: unknown[] = [seed, mappings];
  const effects = patch.effects.map((effect) => {
    const info = infoOf(effect);
    const values = numbersFor(info.params, effect.params);
    const bypass = effect.bypass ?? false;
    numbers.push(catalog.effects.indexOf(info), Number(bypass), values.length, ...values);
    shape.push(
      keyOf(effect),
      values.filter((_, index) => info.params[index]?.fixed),
    );
    return { key: keyOf(effect), bypass, values };
  });
  return {
    shape: JSON.stringify(shape),
    seed,
    numbers: Float32Array.from(numbers.concat(mappings)),
    analysis: numbersFor(catalog.analysis, patch.analysis),
    effects,
  };
}
