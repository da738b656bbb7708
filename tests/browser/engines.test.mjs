// The page and the library in Firefox and in Safari's engine, with a sound server for their devices.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { presets } from "descant";
import { serveFolder } from "../../dist/cli/serve.js";
import { ENGINE_TOOLS } from "../../scripts/setup.mjs";
import { startFirefox, startWebKit } from "../support/engines.mjs";
import { eventually } from "../support/eventually.mjs";
import { inProject } from "../support/files.mjs";
import { live } from "../support/harmonize.mjs";
import { amplitudeAt, between } from "../support/listen.mjs";
import { noteHz, RATE, voice } from "../support/signals.mjs";
import { startSoundServer } from "../support/sound-server.mjs";
import { writtenWav } from "../support/wav.mjs";
import { linkTo } from "./keeping.mjs";

const server = await serveFolder(inProject("dist"), 0);
after(() => server.close());
const SITE = `http://127.0.0.1:${server.address().port}/site/`;
const hasDevices = ENGINE_TOOLS.length > 0;
const env = hasDevices ? await startSoundServer(noteHz(57)) : process.env;

/** In the page: the text and the place of the first element in sight that fits, through every shadow root. */
function find(selector, pattern) {
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((one) => [one, ...(one.shadowRoot ? within(one.shadowRoot) : [])]);
  const textOf = (one) => (one.getAttribute("aria-label") ?? one.textContent).trim();
  const element = within(document).find(
    (one) => one.matches(selector) && one.getClientRects().length > 0 && new RegExp(pattern).test(textOf(one)),
  );
  element?.scrollIntoView({ block: "center" });
  const { x, y, width, height } = element?.getBoundingClientRect() ?? {};
  return element ? { text: textOf(element), x: x + width / 2, y: y + height / 2 } : null;
}

/** In the page: notes what is thrown, and taps what is sent to the loudspeakers. */
function listenIn() {
  window.errors = [];
  addEventListener("error", ({ message }) => window.errors.push(message));
  addEventListener("unhandledrejection", ({ reason }) => window.errors.push(String(reason)));
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      if (window.tap?.context !== this.context) window.tap = new AnalyserNode(this.context, { fftSize: 8192 });
      connect.call(this, window.tap);
    }
    return connect.call(this, target, ...rest);
  };
}

function visitorOf(browser) {
  async function sees(selector, pattern = "") {
    let found;
    await eventually(async (noted) => {
      found = await browser.evaluate(find, selector, pattern);
      return noted(`no ${selector} with /${pattern}/`) && found;
    });
    return found;
  }
  const errors = () => browser.evaluate(() => window.errors ?? []);
  return {
    sees,
    errors,
    press: async (name, selector = "button, a") => browser.click(await sees(selector, `^${name}`)),
    async open(hash = "") {
      assert.deepEqual(await errors(), []);
      await browser.goto("about:blank");
      await browser.goto(SITE + hash);
      await browser.evaluate(listenIn);
    },
    hears: (note) =>
      eventually(async (noted) => {
        const { samples, rate } = await browser.evaluate(() => {
          const heard = new Float32Array(8192);
          window.tap?.getFloatTimeDomainData(heard);
          return { samples: [...heard], rate: window.tap?.context.sampleRate ?? 48000 };
        });
        return noted(amplitudeAt(Float32Array.from(samples), noteHz(note), rate)) > 0.02;
      }),
  };
}

/** The middle one of a note's levels in each fifth of a second, since a busy machine's devices have gaps. */
function levelOf({ bytes }, note) {
  const { sampleRate, channels } = writtenWav(bytes);
  const levels = Array.from({ length: Math.floor((5 * channels[0].length) / sampleRate) }, (_, index) =>
    amplitudeAt(between(channels[0], index / 5, (index + 1) / 5, sampleRate), noteHz(note), sampleRate),
  );
  return levels.sort((a, b) => a - b)[levels.length >> 1];
}

for (const [name, start] of Object.entries({ Firefox: startFirefox, "Safari's engine": startWebKit })) {
  describe(name, { skip: start === startWebKit && !hasDevices && "WebKitGTK runs on Linux only" }, () => {
    const skip = !hasDevices && "the sound server runs on Linux only";
    let browser;
    let visitor;
    before(async () => {
      browser = await start(env);
      visitor = visitorOf(browser);
    });
    after(() => browser?.close());

    test("gives the same samples as Node, and every frame of a watch", async () => {
      const sung = voice(57, 0.64);
      await visitor.open();
      const { heard, frames } = await browser.evaluate(
        async (samples, sampleRate) => {
          const { createNode, presets } = await import("/index.js");
          const context = new OfflineAudioContext(2, samples.length, sampleRate);
          const node = await createNode(context, { patch: presets.trio });
          node.set("harmony.key", "D", 0.3);
          let frames = 0;
          node.watch(["pitch"], () => frames++);
          const buffer = new AudioBuffer({ length: samples.length, sampleRate });
          buffer.copyToChannel(Float32Array.from(samples), 0);
          const source = new AudioBufferSourceNode(context, { buffer });
          source.connect(node).connect(context.destination);
          source.start();
          await node.settled();
          const rendered = await context.startRendering();
          await node.settled();
          return { heard: [...rendered.getChannelData(0)], frames };
        },
        [...sung],
        RATE,
      );
      const [expected] = await live(sung, presets.trio, { prepare: (engine) => engine.set("harmony.key", "D", 0.3) });
      assert.equal(
        expected.findIndex((sample, i) => sample !== Math.fround(heard[i])),
        -1,
      );
      assert.equal(frames, 40);
    });

    test("opens a link, sings, keeps a take, and renders it in Edit in its key", { skip }, async () => {
      const effects = [{ id: "harmony", type: "harmonizer", params: { key: "D", humanize: 0 } }];
      await visitor.open(linkTo(JSON.stringify({ version: 1, name: "In D", effects })));
      await visitor.sees("p, span", "“In D” is open, from the link");
      await visitor.press("Start singing");
      await visitor.hears(61);
      await visitor.sees("figure", "C♯");
      await visitor.press("Record");
      await visitor.sees("[role=timer]", "0:0[3-9]");
      await visitor.press("Stop");
      await visitor.sees("button i", "1");
      assert.deepEqual(await visitor.errors(), []);

      await browser.restart?.();
      await visitor.open();
      await visitor.sees("#preset", "In D");
      await visitor.press("Library");
      await visitor.press("Copy a link");
      await visitor.sees("[role=status]", "^Copied");
      const dry = await browser.download(() => visitor.press("Download dry"));
      assert.match(dry.name, /^In D .* - dry\.wav$/);
      assert.ok(levelOf(dry, 57) > 0.1 && levelOf(dry, 61) < 0.02);
      assert.ok(levelOf(await browser.download(() => visitor.press("Download wet")), 61) > 0.05);
      await visitor.press("Open in Edit");
      await visitor.press("Render");
      await visitor.sees("#status", "^Rendered");
      await visitor.press("Listen");
      await visitor.hears(61);
      assert.ok(levelOf(await browser.download(() => visitor.press("Download$")), 61) > 0.05);
      assert.deepEqual(await visitor.errors(), []);
    });

    test("plays the demo in the Lab, stretches it in Edit, and sounds in Play", { skip }, async () => {
      await visitor.open(linkTo(JSON.stringify(presets["adaptive-tremolo"])).replace("#sing", "#lab"));
      await visitor.sees("descant-mapping-card");
      await visitor.press("Hear the demo singer");
      await visitor.sees(".uplot");
      await visitor.sees("#load", "\\d");
      await visitor.open(linkTo(JSON.stringify(presets.stretch)));
      await visitor.press("Demo singer");
      await visitor.press("Render");
      await visitor.sees("#status", "^Rendered");
      await visitor.press("Play$", "a");
      await visitor.sees(".zone", "Answer");
      const zone = await visitor.sees(".zone:nth-child(3)");
      await browser.drag(Array.from({ length: 10 }, (_, step) => ({ x: zone.x, y: zone.y + 25 * step })));
      await visitor.hears(64);
      assert.deepEqual(await visitor.errors(), []);
    });
  });
}
