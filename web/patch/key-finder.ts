/** What the core's key finder reports, and how to hand that back to it. */
import { type AnalysisSettings, catalog } from "descant";

/** In the order in which the core trusts them. */
const SOURCES = ["sidechain.", ""] as const;
export const KEY_FEATURES = SOURCES.flatMap((source) => [`${source}key`, `${source}tuning`] as const);

const START_KEY = catalog.analysis.find(({ id }) => id === "startKey");

export interface KeyFeatures {
  /** 0 to 11 for C to B major, and 12 to 23 for minor. */
  key: number;
  cents: number;
}

/** Undefined until a key has been found. */
export const keyFeaturesIn = (frame: Record<string, unknown>): KeyFeatures | undefined =>
  SOURCES.map((source) => ({
    key: Number(frame[`${source}key`] ?? -1),
    cents: Number(frame[`${source}tuning`] ?? 0),
  })).find(({ key }) => key >= 0);

/** The first choice of `startKey` is none. */
export const startSettingsFor = ({ key, cents }: KeyFeatures) =>
  ({
    startKey: START_KEY && "choices" in START_KEY ? START_KEY.choices[key + 1] : undefined,
    startTuning: Math.round(cents) || 0,
  }) as AnalysisSettings;
