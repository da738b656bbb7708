import type { Patch } from "descant";

/** The numbers of those that its mappings listen to, from 1, in order. */
export function gesturesOf({ mappings = [] }: Patch): number[] {
  const numbers = mappings.flatMap(({ from }) => from).flatMap((source) => ("gesture" in source ? source.gesture : []));
  return [...new Set(numbers)].sort();
}
