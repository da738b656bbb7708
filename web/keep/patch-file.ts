import { checkPatch, type Patch } from "descant";

/** The one way in for a patch from a file, a link or the store. It throws if it is not one. */
export const readPatchFile = (bytesOrText: Uint8Array | string): Patch =>
  checkPatch(JSON.parse(typeof bytesOrText === "string" ? bytesOrText : new TextDecoder().decode(bytesOrText)));

export const patchFileOf = (patch: Patch): Blob =>
  new Blob([`${JSON.stringify(patch, undefined, 2)}\n`], { type: "application/json" });

export const nameOf = (patch: Patch): string => patch.name?.trim() || "Untitled";
