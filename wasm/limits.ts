/** The most that a patch may hold. */
export const LIMITS = {
  /** Of a patch or any other text file. */
  bytes: 8_000_000,
  /** Lists and objects within each other. */
  nesting: 32,
  effects: 32,
  mappings: 256,
  /** In one mapping. */
  sources: 32,
  /** In characters. */
  name: 1000,
  description: 10_000,
} as const;
