import { readPatch } from "../wasm/check-patch.ts";
import { planEdit } from "../wasm/edit.ts";
import type { PresetName } from "../wasm/generated/names.ts";
import { presets } from "../wasm/generated/presets.ts";
import { toMidiFile } from "../wasm/midi-file.ts";
import type { NoteEvent } from "../wasm/note-events.ts";
import type { CheckedPatch, Patch } from "../wasm/patch.ts";
import { render } from "../wasm/render.ts";
import { BIT_DEPTHS, encodeWav } from "../wasm/wav.ts";
import { type Command, oneOf, readArguments, readSetting, UsageError, warn } from "./command.ts";
import { attachData } from "./data-reader.ts";
import { checkNotInput, writeWhole } from "./files.ts";
import { readMidi } from "./midi-reader.ts";
import { readPatchFile } from "./patch-reader.ts";
import { readSound } from "./wav-reader.ts";

const DEFAULT_PRESET: PresetName = "third-above";
const DEFAULT_BITS = "24";

function applySetting(patch: CheckedPatch, setting: string): void {
  const edit = planEdit(patch, ...readSetting(setting, "harmony.key=D"));
  if (edit.change?.kind === "gesture") throw new UsageError("a gesture is no part of a patch; move it with --midi");
  edit.record(patch);
}

async function choosePatch(preset: string | undefined, file: string | undefined): Promise<CheckedPatch> {
  if (preset !== undefined && file !== undefined) throw new UsageError("give --preset or --patch, not both");
  if (file !== undefined) return readPatchFile(file);
  return readPatch(presets[oneOf("preset", preset ?? DEFAULT_PRESET, Object.keys(presets) as PresetName[])]);
}

function warnOfMissingInputs(patch: CheckedPatch, given: { sidechain?: string; midi?: string }): void {
  const choices = patch.effects.flatMap(({ params }) => [params.mode, params.target, params.source]);
  const listens =
    choices.includes("follow") ||
    choices.includes("sidechain") ||
    patch.effects.some(({ type, params }) => type === "morph" || (type === "crossSynthesis" && !params.standIn)) ||
    patch.mappings.some(({ from }) => from.some((source) => "source" in source && source.source === "sidechain"));
  const plays = choices.includes("midi") || choices.includes("midiChord") || (patch.oscillator ?? "off") !== "off";
  if (listens && given.sidechain === undefined) warn("this patch listens to a sidechain; give one with --sidechain");
  if (plays && given.midi === undefined) warn("this patch is played from keys; give them with --midi");
}

export const renderCommand: Command = {
  usage: `render IN OUT [--preset NAME | --patch FILE] [--set ID.PARAM=VALUE]... [--sidechain FILE]
               [--midi FILE] [--scale FILE.scl] [--table FILE] [--style FILE] [--notes OUT.mid] [--bits ${BIT_DEPTHS.join("|")}] [--live]`,
  help: `Runs a WAV file through a patch (${DEFAULT_PRESET} unless told) and writes a WAV (${DEFAULT_BITS} bits unless told),
lined up with the input and with its tail. --live gives what a listener would have heard instead.
--scale, --table and --style give the effects their own, and --notes saves what was sung as a MIDI file.`,

  async run(args) {
    const [[input, output], options] = readArguments(args, ["IN", "OUT"], {
      preset: { type: "string" },
      patch: { type: "string" },
      set: { type: "string", multiple: true },
      sidechain: { type: "string" },
      midi: { type: "string" },
      scale: { type: "string" },
      table: { type: "string" },
      style: { type: "string" },
      notes: { type: "string" },
      bits: { type: "string" },
      live: { type: "boolean" },
    });
    const bits = oneOf("bit depth", options.bits ?? DEFAULT_BITS, BIT_DEPTHS);
    if (/\.(mp3|flac|ogg|opus|m4a|aac|aiff?)$/i.test(output)) {
      throw new UsageError(`${output}: the output is a WAV file, so give it a name that ends in .wav`);
    }
    if (output === "-") throw new UsageError("give the output a file name; to use a pipe, name /dev/stdout");
    const patch = await choosePatch(options.preset, options.patch);
    await attachData(patch, options);
    for (const setting of options.set ?? []) applySetting(patch, setting);
    const inputs = [input, options.sidechain, options.midi, options.patch, options.scale, options.table, options.style];
    await checkNotInput(output, inputs);
    if (options.notes !== undefined) await checkNotInput(options.notes, [...inputs, output]);
    warnOfMissingInputs(patch, options);

    const events: NoteEvent[] = [];
    const result = await render(await readSound(input), patch as Patch, {
      sidechain: options.sidechain === undefined ? undefined : await readSound(options.sidechain),
      midi: options.midi === undefined ? undefined : await readMidi(options.midi),
      live: options.live,
      onWarning: warn,
      onNote: options.notes === undefined ? undefined : (event) => events.push(event),
    });
    await writeWhole(output, encodeWav(result, bits));
    if (options.notes !== undefined) await writeWhole(options.notes, toMidiFile(events));
  },
};
