import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

export function collectGarbage() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

/** What `work` gives, and the memory of the last module that it started. A module's memory never shrinks. */
export async function noticingMemory(work) {
  const { Instance } = WebAssembly;
  let memory;
  WebAssembly.Instance = class extends Instance {
    constructor(...args) {
      super(...args);
      memory = this.exports.memory;
    }
  };
  const result = await work();
  WebAssembly.Instance = Instance;
  return [result, memory];
}
