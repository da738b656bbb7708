import { checkMapping } from "./check-mapping.ts";
import {
  checkBoolean,
  checkEntry,
  checkList,
  checkNumber,
  checkObject,
  checkParams,
  checkText,
} from "./check-values.ts";
import { PatchError, quote } from "./errors.ts";
import { catalog } from "./generated/catalog.ts";
import {
  type CheckedEffect,
  type CheckedPatch,
  PATCH_VERSION,
  type ParamValue,
  type Patch,
  SOUND_SOURCES,
} from "./patch.ts";

const MOST_EFFECTS = 32;
const MOST_MAPPINGS = 256;
const RESERVED_IDS: readonly string[] = [...SOUND_SOURCES, "analysis"];

function checkVersion(version: unknown): void {
  if (version === PATCH_VERSION) return;
  if (typeof version === "number" && version > PATCH_VERSION) {
    throw new PatchError(
      "version",
      `${version} is newer than this Descant, which reads version ${PATCH_VERSION}; update Descant`,
    );
  }
  throw new PatchError("version", `expected ${PATCH_VERSION}, but got ${quote(version)}`);
}

export function checkAnalysis(value: unknown): Record<string, ParamValue> {
  const analysis = checkParams(value, "analysis", catalog.analysis);
  const setting = (id: string) => analysis[id] ?? checkEntry(id, "analysis", "setting", catalog.analysis).default;
  if (setting("minPitch") >= setting("maxPitch")) {
    throw new PatchError(
      "analysis.minPitch",
      `${setting("minPitch")} Hz is not below maxPitch, ${setting("maxPitch")} Hz`,
    );
  }
  return analysis;
}

function checkEffect(value: unknown, path: string): CheckedEffect {
  const given = checkObject(value, path, ["id", "type", "bypass", "params"]);
  const info = checkEntry(given.type, `${path}.type`, "effect", catalog.effects);
  const id = "id" in given ? checkText(given.id, `${path}.id`) : info.id;
  if (!/^[\p{L}\p{N}_-]{1,64}$/u.test(id)) {
    throw new PatchError(`${path}.id`, `${quote(id)} must be 1 to 64 letters, digits, "-" or "_"`);
  }
  if (RESERVED_IDS.includes(id)) throw new PatchError(`${path}.id`, `${quote(id)} is reserved; choose another`);
  return {
    id,
    type: info.id,
    ...("bypass" in given && { bypass: checkBoolean(given.bypass, `${path}.bypass`) }),
    params: "params" in given ? checkParams(given.params, `${path}.params`, info.params) : {},
  };
}

function checkDistinct(names: readonly string[], list: string, field: string): void {
  for (const [index, name] of names.entries()) {
    const first = names.indexOf(name);
    if (first < index)
      throw new PatchError(`${list}[${index}].${field}`, `${quote(name)} is taken by ${list}[${first}]`);
  }
}

export function readPatch(value: unknown): CheckedPatch {
  // First, because a newer patch may well have fields that this version does not know.
  checkVersion(checkObject(value, "").version);
  const fields = ["version", "name", "description", "seed", "analysis", "effects", "mappings"];
  const { name, description, seed, analysis = {}, effects = [], mappings = [] } = checkObject(value, "", fields);
  const patch: CheckedPatch = {
    version: PATCH_VERSION,
    ...(name !== undefined && { name: checkText(name, "name") }),
    ...(description !== undefined && { description: checkText(description, "description") }),
    ...(seed !== undefined && { seed: checkNumber(seed, "seed", { min: 0, max: 2 ** 32 - 1, integer: true }) }),
    analysis: checkAnalysis(analysis),
    effects: checkList(effects, "effects", MOST_EFFECTS).map((effect, index) =>
      checkEffect(effect, `effects[${index}]`),
    ),
    mappings: [],
  };
  checkDistinct(
    patch.effects.map(({ id }) => id),
    "effects",
    "id",
  );
  patch.mappings = checkList(mappings, "mappings", MOST_MAPPINGS).map((mapping, index) =>
    checkMapping(mapping, `mappings[${index}]`, patch.effects),
  );
  checkDistinct(
    patch.mappings.map(({ to }) => to),
    "mappings",
    "to",
  );
  return patch;
}

/** Returns a checked copy of anything that claims to be a patch, or throws a PatchError. */
export function checkPatch(value: unknown): Patch {
  return readPatch(value) as Patch;
}
