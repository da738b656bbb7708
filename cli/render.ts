import { readPatch } from "../wasm/check-patch.ts";
import { planEdit } from "../wasm/edit.ts";
import type { PresetName } from "../wasm/generated/names.ts";
import { presets } from "../wasm/generated/presets.ts";
import type { CheckedPatch, Patch } from "../wasm/patch.ts";
import { render } from "../wasm/render.ts";
import { type Command, oneOf, readArguments, readSetting, UsageError } from "./command.ts";
import { isSameFile, writeWhole } from "./files.ts";
import { readMidi } from "./midi-reader.ts";
import { readPatchFile } from "./patch-reader.ts";
import { readSound } from "./wav-reader.ts";
import { BIT_DEPTHS, encodeWav } from "./wav-writer.ts";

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

export const renderCommand: Command = {
  usage: `render IN OUT [--preset NAME | --patch FILE] [--set ID.PARAM=VALUE]... [--sidechain FILE]
               [--midi FILE] [--bits ${BIT_DEPTHS.join("|")}] [--live]`,
  help: `Runs a WAV file through a patch (${DEFAULT_PRESET} unless told) and writes a stereo WAV (${DEFAULT_BITS} bits unless told),
lined up with the input and with its tail. --live gives what a listener would have heard instead.`,

  async run(args) {
    const [[input, output], options] = readArguments(args, ["IN", "OUT"], {
      preset: { type: "string" },
      patch: { type: "string" },
      set: { type: "string", multiple: true },
      sidechain: { type: "string" },
      midi: { type: "string" },
      bits: { type: "string" },
      live: { type: "boolean" },
    });
    const bits = oneOf("bit depth", options.bits ?? DEFAULT_BITS, BIT_DEPTHS);
    if (/\.(mp3|flac|ogg|opus|m4a|aac|aiff?)$/i.test(output)) {
      throw new UsageError(`${output}: the output is a WAV file, so give it a name that ends in .wav`);
    }
    if (output === "-") throw new UsageError("give the output a file name; to use a pipe, name /dev/stdout");
    const patch = await choosePatch(options.preset, options.patch);
    for (const setting of options.set ?? []) applySetting(patch, setting);
    for (const file of [input, options.sidechain, options.midi, options.patch]) {
      if (file !== undefined && (await isSameFile(file, output))) {
        throw new UsageError(`${output} is one of the inputs; choose another name for the output`);
      }
    }
    const result = await render(await readSound(input), patch as Patch, {
      sidechain: options.sidechain === undefined ? undefined : await readSound(options.sidechain),
      midi: options.midi === undefined ? undefined : await readMidi(options.midi),
      live: options.live,
    });
    await writeWhole(output, encodeWav(result, bits));
  },
};
