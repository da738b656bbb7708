/** What the core's key finder reports, and how to hand that back to it. */
import { type AnalysisSettings, catalog } from "descant";

/** In the order in which the core trusts them. */
export const KEY_FEATURES = ["sidechain.key", "key"] as const;

const START_KEY = catalog.analysis.find(({ id }) => id === "startKey");

/** 0 to 11 for C to B major and 12 to 23 for minor, once a key has been found. */
export const keyFeatureIn = (frame: Record<string, unknown>): number | undefined =>
  KEY_FEATURES.map((name) => Number(frame[name] ?? -1)).find((key) => key >= 0);

/** The first choice is none. */
export const startKeyFor = (feature: number) =>
  (START_KEY && "choices" in START_KEY ? START_KEY.choices[feature + 1] : undefined) as AnalysisSettings["startKey"];
