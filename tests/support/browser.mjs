// Chromium with a WAV file for a microphone, and the built package on a loopback server.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { after } from "node:test";
import axe from "axe-core";
import { encodeWav } from "descant";
import puppeteer from "puppeteer-core";
import { serveFolder } from "../../dist/cli/serve.js";
import { pathOf, TOOLS } from "../../scripts/setup.mjs";
import { inProject } from "./files.mjs";
import { cents, pitchOf } from "./listen.mjs";
import { RATE } from "./signals.mjs";

/** A name for this computer that the browser does not trust as it trusts localhost. */
export const INSECURE_HOST = "descant.test";

export function saveWav(file, samples) {
  writeFileSync(file, encodeWav({ sampleRate: RATE, channels: [samples] }, "16"));
  return file;
}

export const startBrowser = (...flags) => startBrowserOn(inProject("dist"), ...flags);

/** A laptop's window. */
export const WIDE = { width: 1280, height: 800 };

export const launchChromium = (...flags) =>
  puppeteer.launch({
    executablePath: pathOf(TOOLS.chromium),
    defaultViewport: WIDE,
    args: [
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      "--disable-component-update",
      "--disable-quic",
      "--no-proxy-server",
      `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
      ...flags,
    ],
  });

export async function startBrowserOn(folder, ...flags) {
  const server = await serveFolder(folder, 0);
  const browser = await launchChromium(...flags);
  after(async () => {
    await browser.close();
    server.close();
  });

  /**
   * A tab that closes with the test, and fails it if anything is thrown there. `before` runs ahead of the page's scripts.
   * Its storage is its own, unless it is opened `beside` another.
   */
  return async function open(t, { host = "127.0.0.1", path = "/site/", before = [], beside, address, viewport } = {}) {
    const context = beside?.browserContext() ?? (await browser.createBrowserContext());
    const page = await context.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    t.after(async () => {
      if (!beside) await context.close();
      if (errors.length > 0) throw errors[0];
    });
    if (viewport) await page.setViewport(viewport);
    for (const script of before) await page.evaluateOnNewDocument(script);
    await page.goto(address ?? `http://${host}:${server.address().port}${path}`);
    return page;
  };
}

export const fakeMicrophone = (file) => [
  "--use-fake-ui-for-media-stream",
  "--use-fake-device-for-media-stream",
  `--use-file-for-fake-audio-capture=${file}`,
];

/** In the page: taps whatever is sent to the loudspeakers, and notes how the microphone and the context were asked for. */
export function spy() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      if (window.tap?.context !== this.context) window.tap = new AnalyserNode(this.context, { fftSize: 4096 });
      connect.call(this, window.tap);
    }
    if ("patch" in this) window.node = this;
    return connect.call(this, target, ...rest);
  };
  window.AudioContext = new Proxy(AudioContext, {
    construct(Context, [options]) {
      window.contextOptions = options;
      return new Context(options);
    },
  });
  const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (constraints) => {
    window.constraints = constraints;
    window.stream = await ask(constraints);
    return window.stream;
  };
}

/** In the page: notes a download in place of saving it. */
export function keepDownloads() {
  HTMLAnchorElement.prototype.click = function () {
    window.saved = { href: this.href, name: this.download };
  };
}

/** The last that `keepDownloads` noted. */
export async function downloaded(page) {
  const { name, address } = await page.evaluate(async () => {
    const reader = new FileReader();
    reader.readAsDataURL(await (await fetch(window.saved.href)).blob());
    await new Promise((resolve) => reader.addEventListener("load", resolve));
    return { name: window.saved.name, address: reader.result };
  });
  return { name, bytes: Buffer.from(address.split(",")[1], "base64") };
}

export async function upload(page, input, file) {
  await appears(page, input);
  await (await page.$(input)).uploadFile(file);
}

/** Drops a file on the middle of an element. */
export function drop(page, selector, file) {
  const dropOn = (element, name, base64) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    const { x, y, width, height } = element.getBoundingClientRect();
    const place = { clientX: x + width / 2, clientY: y + height / 2 };
    element.dispatchEvent(
      new DragEvent("drop", { dataTransfer, ...place, bubbles: true, composed: true, cancelable: true }),
    );
  };
  return page.$eval(selector, dropOn, basename(file), readFileSync(file, "base64"));
}

export const goTo = (page, view) => page.locator(`::-p-aria([name="${view}"][role="link"])`).click();

/** Asks until the answer is true, and fails with the last detail that `ask` noted if it never is. */
export async function eventually(ask) {
  let detail;
  for (let tries = 0; tries < 300; tries++) {
    if (await ask((noted) => (detail = noted))) return;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`never came true; last saw ${detail}`);
}

/** Puppeteer's own wait does not notice changes inside a shadow root. */
export const appears = (page, selector) => eventually((noted) => page.$(noted(selector)));

export const press = (page, name) => page.locator(`::-p-aria([name="${name}"][role="button"])`).click();

/** In the page: sets the key, the scale or the table, if that is what `id` is and the key selector has it. */
function setOnKeySelector({ renderRoot }, id, value) {
  const group = id === "key" ? renderRoot : renderRoot.querySelector(`[data-id="${id}"]`);
  const button = group?.querySelector(value === "auto" ? "#auto" : `:not(option)[value="${value}"]`);
  const menu = group?.querySelector("select");
  if (button) button.click();
  else if (menu) Object.assign(menu, { value }).dispatchEvent(new Event("change"));
  return Boolean(group);
}

export async function setControl(page, id, value) {
  if (["key", "scale", "table"].includes(id)) {
    await appears(page, ">>> descant-key-selector >>> input");
    if (await page.$eval(">>> descant-key-selector", setOnKeySelector, id, value)) return;
  }
  await setField(page, `>>> descant-param[data-id="${id}"] >>> #control`, value);
}

export async function setField(page, selector, value) {
  await appears(page, selector);
  await page.$eval(
    selector,
    (element, text) => {
      element.value = text;
      for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
    },
    String(value),
  );
}

export const alertText = (page) => page.$eval(">>> [role=alert]", (element) => element.textContent);

export const says = (page, words) => eventually(async (noted) => words.test(noted(await alertText(page))));

/** The last 4096 samples that `spy` tapped. */
export async function tapped(page) {
  const { samples, rate } = await page.evaluate(() => {
    const heard = new Float32Array(4096);
    window.tap?.getFloatTimeDomainData(heard);
    return { samples: [...heard], rate: window.tap?.context.sampleRate ?? 48000 };
  });
  return { samples: Float32Array.from(samples), rate };
}

export const hears = (page, note, tolerance = 0.05) =>
  eventually(async (noted) => {
    const { samples, rate } = await tapped(page);
    return Math.abs(noted(69 + cents(pitchOf(samples, rate, 80), 440) / 100) - note) < tolerance;
  });

/** Wide and dark, and then on a phone in the light: axe-core's findings, and any scrolling to the side. */
export async function faultsOnAnyScreen(page) {
  const faults = [];
  for (const [width, value] of [
    [1200, "dark"],
    [380, "light"],
  ]) {
    await page.setViewport({ ...page.viewport(), width });
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    faults.push(...(await violations(page)));
    if ((await page.evaluate(() => document.documentElement.scrollWidth)) > width)
      faults.push(`wider than ${width} px`);
  }
  return faults;
}

export async function violations(page) {
  if (!(await page.evaluate(() => window.axe !== undefined))) await page.evaluate(axe.source);
  return page.evaluate(async () =>
    (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
  );
}
