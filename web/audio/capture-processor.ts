/** Hands every block of its input to the page, untouched: a MediaRecorder would compress it. */
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare const registerProcessor: (name: string, processor: unknown) => void;

registerProcessor(
  "capture",
  class extends AudioWorkletProcessor {
    process([input]: Float32Array[][]): boolean {
      if (input?.[0]) this.port.postMessage(input[0]);
      return true;
    }
  },
);

export {};
