/** Reading and writing whole files, with errors that name the file and the cause. */
import { randomUUID } from "node:crypto";
import { access, constants, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { messageOf } from "../wasm/errors.ts";
import { UsageError } from "./command.ts";

export function causeOf(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

/** Reads a file and makes something of it. Whatever goes wrong in either step is reported under the file's name. */
export async function readAs<Result>(
  file: string,
  decode: (bytes: Buffer) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await decode(await readFile(file));
  } catch (cause) {
    throw new Error(`${file}: ${causeOf(cause)}`, { cause });
  }
}

/** By identity, so that links and other spellings of a path count. */
async function isSameFile(a: string, b: string): Promise<boolean> {
  if (resolve(a) === resolve(b)) return true;
  const [first, second] = await Promise.all([a, b].map((file) => stat(file).catch(() => undefined)));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

export async function checkNotInput(output: string, inputs: readonly (string | undefined)[]): Promise<void> {
  for (const input of inputs) {
    if (input !== undefined && (await isSameFile(input, output))) {
      throw new UsageError(`${output} is one of the inputs; choose another name for the output`);
    }
  }
}

/** Leaves either the whole new file or the old one. */
export async function writeWhole(file: string, bytes: Uint8Array): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(file) : file;
  const draft = join(dirname(target), `.${basename(target).slice(0, 64)}.${randomUUID()}`);
  try {
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(file, bytes);
    // Renaming would replace even a file that its owner has protected.
    if (existing) await access(target, constants.W_OK);
    await writeFile(draft, bytes, { mode: existing?.mode ?? 0o666 });
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new Error(`cannot write ${file}: ${causeOf(cause)}`, { cause });
  }
}
