export type { DescantElement, DescantSession } from "./types.ts";

/** Resolves once `<descant-lab>` is defined. A server has no elements, and loads nothing. */
export const ready: Promise<unknown> = "customElements" in globalThis ? import("./lab-element.ts") : Promise.resolve();
