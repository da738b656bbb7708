import { messageOf } from "./errors.ts";

export interface ModuleOptions {
  /** Where `descant.wasm` is, if not beside the library. */
  wasmUrl?: string | URL;
}

interface NodeGlobals {
  process?: { getBuiltinModule(id: "node:fs/promises"): { readFile(file: URL): Promise<BufferSource> } };
}

const compiled = new Map<string, Promise<WebAssembly.Module>>();

async function read(url: string): Promise<BufferSource> {
  // Asked for at run time, so that no bundler tries to pack Node's file system.
  const node = (globalThis as NodeGlobals).process;
  if (node && url.startsWith("file:")) return node.getBuiltinModule("node:fs/promises").readFile(new URL(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

async function compile(url: string): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(await read(url));
  } catch (cause) {
    compiled.delete(url);
    const hint = cause instanceof WebAssembly.CompileError ? " (it needs WebAssembly SIMD)" : "";
    throw new Error(`Descant could not load ${url}${hint}: ${messageOf(cause)}`, { cause });
  }
}

/** Compiles once, however many engines and nodes there are. */
export function loadModule({ wasmUrl }: ModuleOptions): Promise<WebAssembly.Module> {
  const url = String(wasmUrl ?? new URL("./descant.wasm", import.meta.url));
  const module = compiled.get(url) ?? compile(url);
  compiled.set(url, module);
  return module;
}
