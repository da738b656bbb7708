/** Turns checked mappings into the numbers that `create_map` in program.c reads. */
import { scaleParam } from "./check-mapping.ts";
import { catalog } from "./generated/catalog.ts";
import { type FullSource, type FullWarp, fullMapping } from "./mapping-defaults.ts";
import { type Mapping, type MappingSource, SOUND_SOURCES } from "./patch.ts";
import { findTarget, type Parts } from "./paths.ts";

const GESTURE_SOURCE = SOUND_SOURCES.length;
const TARGET_KINDS = ["param", "low", "high", "source low", "source high", "source weight"];
const Quantizing = { none: 0, steps: 1, semitones: 2, hz: 3 };

const indexIn = (list: readonly { id: string }[], wanted: string): number => list.findIndex(({ id }) => id === wanted);

/** Small enough for a float to hold exactly. */
const identityOf = (path: string): number =>
  [...path].reduce((hash, letter) => (hash * 131 + letter.charCodeAt(0)) % 16777213, 7);

export function warpNumbers({ type, amount, hysteresis, points }: FullWarp): number[] {
  return [indexIn(catalog.warps, type), amount, hysteresis, points.length, ...points.flat()];
}

function sourceNumbers(source: MappingSource, full: FullSource): number[] {
  return [
    ...("gesture" in source
      ? [GESTURE_SOURCE, source.gesture - 1, 0]
      : [
          SOUND_SOURCES.indexOf(source.source ?? "input"),
          indexIn(catalog.features, source.feature),
          source.index ?? 0,
        ]),
    Number(full.learns),
    Number(full.signed),
    ...full.range,
    ...full.truncate,
    full.weight,
    ...warpNumbers(full.warp),
    full.transforms.length,
    ...full.transforms.flatMap(({ type, time }) => [indexIn(catalog.transforms, type), time / 1000]),
  ];
}

function targetNumbers(path: string, parts: Parts, order: readonly number[]): number[] {
  const target = findTarget(path, "", parts);
  if ("param" in target) return [TARGET_KINDS.indexOf("param"), parts.effects.indexOf(target.effect), target.index];
  const kind = target.source < 0 ? target.field : `source ${target.field}`;
  return [TARGET_KINDS.indexOf(kind), order.indexOf(target.mapping), Math.max(target.source, 0)];
}

function quantizeNumbers({ quantize }: Mapping, unit: string | undefined): number[] {
  if (!quantize) return [Quantizing.none, 0, 0, 0];
  if ("steps" in quantize) return [Quantizing.steps, quantize.steps, 0, 0];
  const choices = (["scale", "key"] as const).map((id) =>
    scaleParam(id).choices.indexOf(quantize[id] ?? scaleParam(id).default),
  );
  return [unit === "Hz" ? Quantizing.hz : Quantizing.semitones, 0, ...choices];
}

export function mappingNumbers(parts: Parts, order: readonly number[]): number[] {
  return order.flatMap((index) => {
    const mapping = parts.mappings[index] as Mapping;
    const full = fullMapping(mapping, index, parts);
    return [
      identityOf(mapping.to),
      ...targetNumbers(mapping.to, parts, order),
      ...full.range,
      full.attack / 1000,
      full.release / 1000,
      Number(mapping.combine === "product"),
      ...quantizeNumbers(mapping, full.bounds.unit),
      ...warpNumbers(full.warp),
      mapping.from.length,
      ...mapping.from.flatMap((source, place) => sourceNumbers(source, full.sources[place] as FullSource)),
    ];
  });
}
