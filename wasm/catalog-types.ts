export interface Named {
  readonly id: string;
  readonly label: string;
  readonly help?: string;
}

interface Grouped extends Named {
  /** For `voice2.gain`, "voice". */
  readonly group?: string;
  /** For `voice2.gain`, 2. */
  readonly member?: number;
}

/** A feature or a readout. `min` and `max` are its usual range; values may pass them. */
export interface MeterInfo extends Grouped {
  readonly unit?: string;
  readonly min: number;
  readonly max: number;
}

export type Attribute = "loudness" | "time" | "pitch" | "timbre" | "space";

export interface FeatureInfo extends MeterInfo {
  readonly attribute: Attribute;
  /** Of a vector. */
  readonly size?: number;
  /** It marks an event for one hop. */
  readonly momentary?: true;
  readonly usesPitch?: true;
}

interface Settable extends Grouped {
  /** Changing it rebuilds the effects, so it can be neither mapped nor scheduled. */
  readonly fixed?: true;
}

export interface NumberParamInfo extends Settable, MeterInfo {
  readonly default: number;
  readonly integer?: true;
  /** It is the number of output channels. Above 2, its effect must be the last. */
  readonly setsChannels?: true;
}

export interface ChoiceParamInfo extends Settable {
  readonly default: string;
  readonly choices: readonly string[];
  /** The choices again, with their labels. */
  readonly options: readonly Named[];
}

export type ParamInfo = NumberParamInfo | ChoiceParamInfo;

export interface EffectInfo extends Named {
  /** What it changes. */
  readonly attribute: Attribute | "several";
  /** It needs the whole recording, so `render` takes it and an engine or a node does not. */
  readonly offline?: true;
  readonly params: readonly ParamInfo[];
  readonly readouts: readonly MeterInfo[];
  readonly data: readonly Named[];
}

/** All that the compiled core declares, in the core's own order. */
export interface Catalog {
  readonly effects: readonly EffectInfo[];
  readonly features: readonly FeatureInfo[];
  /** The most frames of stereo that an offline effect takes. */
  readonly longestInput: number;
  readonly analysis: readonly ParamInfo[];
  /** A warp's range is that of its `amount`, and a transform's that of its `time`; `max` is 0 if it has none. */
  readonly warps: readonly NumberParamInfo[];
  readonly transforms: readonly NumberParamInfo[];
  /** In the order of the harmonizer's `table`; an empty row is no chord. */
  readonly chordTables: readonly (readonly (readonly number[])[])[];
}
