import type { AnalysisSettings, EffectParams, FeatureId } from "./generated/names.ts";

export const PATCH_VERSION = 1;
export const SOUND_SOURCES = ["input", "sidechain", "output"] as const;

export type SoundSource = (typeof SOUND_SOURCES)[number];
export type ParamValue = number | string;
export type Range = readonly [number, number];

export type Effect = {
  [Type in keyof EffectParams]: {
    /** The first part of its parameters' paths. The default is its type. */
    id?: string;
    type: Type;
    bypass?: boolean;
    params?: EffectParams[Type];
  };
}[keyof EffectParams];

export type MappingSource = ({ feature: FeatureId; source?: SoundSource } | { gesture: number }) & {
  /** The values that count as 0 and as 1. */
  range?: Range;
  weight?: number;
};

export interface Mapping {
  /** A parameter's path, such as `harmony.voice1.pan`. */
  to: string;
  from: readonly MappingSource[];
  /** Where 0 and 1 land; may run backwards. */
  range?: Range;
  /** Milliseconds. */
  smooth?: number;
}

export interface Patch {
  version: typeof PATCH_VERSION;
  name?: string;
  description?: string;
  /** Decides everything random, so that a patch always sounds the same. */
  seed?: number;
  analysis?: AnalysisSettings;
  effects?: readonly Effect[];
  mappings?: readonly Mapping[];
}

/** Holds the parameters that were given, under their ids and with choices in their own spelling. */
export interface CheckedEffect {
  id: string;
  type: string;
  bypass?: boolean;
  params: Record<string, ParamValue>;
}

export interface CheckedPatch extends Omit<Patch, "analysis" | "effects" | "mappings"> {
  analysis: Record<string, ParamValue>;
  effects: CheckedEffect[];
  mappings: Mapping[];
}
