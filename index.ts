export { type AnalyzeOptions, analyze, type Table } from "./wasm/analyze.ts";
export type * from "./wasm/catalog-types.ts";
export { channelCountOf, checkPatch, playsLive, resolveMappings } from "./wasm/check-patch.ts";
export type { Controls, Frame, WatchOptions } from "./wasm/controller.ts";
export { createEngine, type Engine, type EngineOptions } from "./wasm/engine.ts";
export { PatchError } from "./wasm/errors.ts";
export { catalog } from "./wasm/generated/catalog.ts";
export type * from "./wasm/generated/names.ts";
export { presets } from "./wasm/generated/presets.ts";
export { learnStyle, type Note } from "./wasm/learn.ts";
export { LIMITS } from "./wasm/limits.ts";
export type { FullMapping, FullSource, FullWarp } from "./wasm/mapping-defaults.ts";
export { toMidiFile } from "./wasm/midi-file.ts";
export type { NoteEvent } from "./wasm/note-events.ts";
export type {
  ChordTable,
  CustomScale,
  Effect,
  EffectData,
  Mapping,
  MappingSource,
  ParamValue,
  Patch,
  Quantize,
  Range,
  SoundSource,
  Style,
  TimePoint,
  Transform,
  Warp,
} from "./wasm/patch.ts";
export { render } from "./wasm/render.ts";
export type { Curves, MidiEvent, RenderOptions } from "./wasm/render-options.ts";
export { LONGEST_SAMPLE_SECONDS, SAMPLE_COUNT } from "./wasm/samples.ts";
export type { Sound } from "./wasm/sound.ts";
export { parseChordTable, parsePatch, parseScala, parseStyle } from "./wasm/text-formats.ts";
export { traceWarp, type WarpTrace } from "./wasm/trace-warp.ts";
export { type BitDepth, encodeWav } from "./wasm/wav.ts";
export { createNode, type DescantNode, type NodeOptions } from "./worklet/node.ts";
