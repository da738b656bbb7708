import type { ParamInfo } from "./catalog-types.ts";
import { type Bounds, checkEntry, checkList, checkName, checkNumber, checkObject } from "./check-values.ts";
import { GESTURES } from "./commands.ts";
import { PatchError } from "./errors.ts";
import { catalog } from "./generated/catalog.ts";
import type { FeatureId } from "./generated/names.ts";
import { type CheckedEffect, type Mapping, type MappingSource, type Range, SOUND_SOURCES } from "./patch.ts";
import { findTarget } from "./paths.ts";

const MOST_SOURCES = 32;
const ANY_NUMBER: Bounds = { min: -1e6, max: 1e6 };

/** A choice is mapped by its index. */
export function boundsOf(param: ParamInfo): Bounds {
  return "choices" in param ? { min: 0, max: param.choices.length - 1 } : param;
}

function checkRange(value: unknown, path: string, bounds: Bounds): Range {
  const [low, high] = checkList(value, path, 2);
  return [checkNumber(low, `${path}[0]`, bounds), checkNumber(high, `${path}[1]`, bounds)];
}

function checkSource(value: unknown, path: string): MappingSource {
  const given = checkObject(value, path, ["feature", "source", "gesture", "range", "weight"]);
  let source: MappingSource;
  if ("gesture" in given) {
    if ("feature" in given || "source" in given) throw new PatchError(path, "is a gesture or a feature, not both");
    source = { gesture: checkNumber(given.gesture, `${path}.gesture`, { min: 1, max: GESTURES, integer: true }) };
  } else {
    source = { feature: checkEntry(given.feature, `${path}.feature`, "feature", catalog.features).id as FeatureId };
    if ("source" in given) source.source = checkName(given.source, `${path}.source`, "source", SOUND_SOURCES);
  }
  if ("range" in given) {
    source.range = checkRange(given.range, `${path}.range`, ANY_NUMBER);
    if (Math.fround(source.range[0]) === Math.fround(source.range[1])) {
      throw new PatchError(`${path}.range`, "needs two different ends");
    }
  }
  if ("weight" in given) source.weight = checkNumber(given.weight, `${path}.weight`, ANY_NUMBER);
  return source;
}

export function checkMapping(value: unknown, path: string, effects: readonly CheckedEffect[]): Mapping {
  const given = checkObject(value, path, ["to", "from", "range", "smooth"]);
  const { effect, param } = findTarget(given.to, `${path}.to`, effects);
  if (param.fixed) throw new PatchError(`${path}.to`, `${param.id} cannot change while the effect runs`);
  const from = checkList(given.from, `${path}.from`, MOST_SOURCES);
  if (from.length === 0) throw new PatchError(`${path}.from`, "needs at least one source");
  const mapping: Mapping = {
    to: `${effect.id}.${param.id}`,
    from: from.map((source, index) => checkSource(source, `${path}.from[${index}]`)),
  };
  if ("range" in given) mapping.range = checkRange(given.range, `${path}.range`, boundsOf(param));
  if ("smooth" in given)
    mapping.smooth = checkNumber(given.smooth, `${path}.smooth`, { min: 0, max: 60000, unit: "ms" });
  return mapping;
}
