// Signalsmith Stretch's own worklet processor, driven in Node as a browser would drive it.

let Processor;

/** Returns `(input, output) => void` for one mono block, with formant compensation on. */
export async function createSignalsmith(sampleRate, semitones) {
  Object.assign(globalThis, {
    sampleRate,
    currentTime: 0,
    AudioWorkletProcessor: class {
      port = { postMessage() {} };
    },
    registerProcessor(_name, registered) {
      Processor = registered;
    },
  });
  await import("signalsmith-stretch");
  const processor = new Processor({ numberOfOutputs: 1, outputChannelCount: [1] });
  while (!processor.wasmReady) await new Promise((resolve) => setTimeout(resolve, 1));
  processor.port.onmessage({ data: [1, "schedule", { active: true, semitones, formantCompensation: true }] });
  const inputs = [[]];
  const outputs = [[]];
  const parameters = {};
  return (input, output) => {
    inputs[0][0] = input[0];
    outputs[0][0] = output[0];
    processor.process(inputs, outputs, parameters);
  };
}
