import { readChunks, UNKNOWN_LENGTH } from "./chunks.ts";
import { checkLayout, type Layout } from "./pcm.ts";
import { CONVERT, type Reader } from "./stream.ts";

/** AIFF-C's kinds, in lower case. */
const KINDS = new Map<string, Partial<Layout>>([
  ["none", {}],
  ["twos", {}],
  ["in24", {}],
  ["in32", {}],
  ["sowt", { little: true }],
  ["raw ", { encoding: "unsigned" }],
  ["fl32", { encoding: "float", sampleBytes: 4, bits: 32 }],
  ["fl64", { encoding: "float", sampleBytes: 8, bits: 64 }],
  ["alaw", { encoding: "aLaw", sampleBytes: 1, bits: 8 }],
  ["ulaw", { encoding: "muLaw", sampleBytes: 1, bits: 8 }],
]);

function readLayout(body: Buffer, hasKind: boolean): Layout {
  if (body.length < (hasKind ? 22 : 18)) throw new Error("its format chunk is cut off");
  const name = hasKind ? body.toString("latin1", 18, 22) : "NONE";
  const kind = KINDS.get(name.toLowerCase());
  if (!kind) throw new Error(`it is a compressed AIFF (${name.replace(/[^ -~]/g, "?")}); ${CONVERT}`);
  const bits = body.readUInt16BE(6);
  // An 80-bit float, of which the first 32 bits of the mantissa are enough.
  const sampleRate = Math.round(body.readUInt32BE(10) * 2 ** (body.readUInt16BE(8) - 16383 - 31));
  return checkLayout({
    sampleRate,
    channelCount: body.readUInt16BE(0),
    encoding: "signed",
    sampleBytes: Math.ceil(bits / 8),
    bits,
    little: false,
    ...kind,
  });
}

export const readAiff: Reader = async (bytes, warn) => {
  const hasKind = (await bytes.take(12)).toString("latin1", 8) === "AIFC";
  return readChunks(
    bytes,
    {
      little: false,
      layoutId: "COMM",
      soundId: "SSND",
      readLayout: (body) => readLayout(body, hasKind),
      async enterSound(stated) {
        const head = await bytes.take(8);
        if (head.length < 8) throw new Error("it is cut off where its sound begins");
        await bytes.skip(head.readUInt32BE(0));
        return stated === 0 || stated >= UNKNOWN_LENGTH ? Infinity : Math.max(stated - 8 - head.readUInt32BE(0), 0);
      },
    },
    warn,
  );
};
