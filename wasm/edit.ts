/** What `set(path, value)` means: a change for the core, and the same change to the patch that describes it. */
import { checkAnalysis } from "./check-patch.ts";
import { checkBoolean, checkEntry, checkNumber, checkParam, checkText } from "./check-values.ts";
import { type Change, GESTURE_NAMES } from "./commands.ts";
import { catalog } from "./generated/catalog.ts";
import type { CheckedEffect, CheckedPatch } from "./patch.ts";
import { findTarget, keyOf, splitPath } from "./paths.ts";
import { numberFor } from "./program.ts";

export interface Edit {
  /** Absent when the effects have to be rebuilt. */
  change?: Change;
  /** Writes into the patch, unless what it edits is no longer there. */
  record(patch: CheckedPatch): void;
}

function onEffect(effect: CheckedEffect, write: (effect: CheckedEffect) => void): Edit["record"] {
  return (patch) => {
    const same = patch.effects.find((candidate) => keyOf(candidate) === keyOf(effect));
    if (same) write(same);
  };
}

function editAnalysis(patch: CheckedPatch, path: string, id: string, given: unknown): Edit {
  const param = checkEntry(id, path, "parameter", catalog.analysis);
  const value = checkParam(given, path, param);
  checkAnalysis({ ...patch.analysis, [id]: value });
  return {
    change: { kind: "analysis", index: catalog.analysis.indexOf(param), value: numberFor(param, value) },
    record: ({ analysis }) => Object.assign(analysis, { [id]: value }),
  };
}

function editParam(patch: CheckedPatch, path: string, given: unknown): Edit {
  const { effect, param, index } = findTarget(path, "", patch.effects);
  const value = checkParam(given, path, param);
  const record = onEffect(effect, ({ params }) => Object.assign(params, { [param.id]: value }));
  if (param.fixed) return { record };
  return { change: { kind: "param", effect: keyOf(effect), index, value: numberFor(param, value) }, record };
}

export function planEdit(patch: CheckedPatch, path: string, given: unknown): Edit {
  const [head, rest] = splitPath(checkText(path, "path"));
  if (head === "analysis") return editAnalysis(patch, path, rest, given);

  const gesture = GESTURE_NAMES.indexOf(path);
  if (gesture >= 0) {
    const value = checkNumber(given, path, { min: 0, max: 1 });
    return { change: { kind: "gesture", index: gesture, value }, record() {} };
  }
  const effect = patch.effects.find(({ id }) => id === head);
  if (effect && rest === "bypass") {
    const value = checkBoolean(given, path);
    const record = onEffect(effect, (same) => Object.assign(same, { bypass: value }));
    return { change: { kind: "bypass", effect: keyOf(effect), value }, record };
  }
  return editParam(patch, path, given);
}
