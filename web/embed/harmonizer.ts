export type { DescantElement, DescantSession } from "./types.ts";

/** Resolves once `<descant-harmonizer>` is defined. A server has no elements, and loads nothing. */
export const ready: Promise<unknown> =
  "customElements" in globalThis ? import("./harmonizer-element.ts") : Promise.resolve();
