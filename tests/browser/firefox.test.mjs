import assert from "node:assert/strict";
import { after, test } from "node:test";
import { presets } from "descant";
import puppeteer from "puppeteer-core";
import { serveFolder } from "../../dist/cli/serve.js";
import { pathOf, TOOLS } from "../../scripts/setup.mjs";
import { inProject } from "../support/files.mjs";
import { live } from "../support/harmonize.mjs";
import { RATE, voice } from "../support/signals.mjs";

const server = await serveFolder(inProject("dist"), 0);
after(() => server.close());
const browser = await puppeteer.launch({ browser: "firefox", executablePath: pathOf(TOOLS.firefox) });
after(() => browser.close());

test("Firefox gives the same samples as Node", async () => {
  const sung = voice(57, 0.64);
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/site/`);
  const heard = await page.evaluate(
    async (samples, sampleRate) => {
      const { createNode, presets } = await import("/index.js");
      const context = new OfflineAudioContext(2, samples.length, sampleRate);
      const node = await createNode(context, { patch: presets.trio });
      node.set("harmony.key", "D", 0.3);
      const buffer = new AudioBuffer({ length: samples.length, sampleRate });
      buffer.copyToChannel(Float32Array.from(samples), 0);
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(node).connect(context.destination);
      source.start();
      await node.settled();
      return [...(await context.startRendering()).getChannelData(0)];
    },
    [...sung],
    RATE,
  );
  const [expected] = await live(sung, presets.trio, { prepare: (engine) => engine.set("harmony.key", "D", 0.3) });
  assert.equal(
    expected.findIndex((sample, i) => sample !== heard[i]),
    -1,
  );
});
