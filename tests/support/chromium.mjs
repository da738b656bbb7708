// Chromium as a visitor has it: a profile on disk that outlasts a restart, and downloads that land in a folder.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import puppeteer from "puppeteer-core";
import { serveFolder } from "../../dist/cli/serve.js";
import { pathOf, TOOLS } from "../../scripts/setup.mjs";
import { eventually } from "./eventually.mjs";
import { inProject } from "./files.mjs";

/** A name for this computer that the browser does not trust as it trusts localhost. */
export const INSECURE_HOST = "descant.test";

/** A laptop's window. */
export const WIDE = { width: 1280, height: 800 };

/** Puppeteer turns these off, but a visitor's browser has them. */
const RESTRAINTS = [
  "background-timer-throttling",
  "backgrounding-occluded-windows",
  "ipc-flooding-protection",
  "popup-blocking",
  "renderer-backgrounding",
];

export const launchChromium = (flags, options = {}) =>
  puppeteer.launch({
    executablePath: pathOf(TOOLS.chromium),
    defaultViewport: WIDE,
    ignoreDefaultArgs: RESTRAINTS.map((name) => `--disable-${name}`),
    args: [
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      "--disable-component-update",
      "--disable-quic",
      "--no-proxy-server",
      `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
      ...flags,
    ],
    ...options,
  });

/** Waits for a whole file in `folder`, and takes it out. */
export async function takeDownload(folder) {
  let name;
  await eventually((noted) => {
    const names = noted(readdirSync(folder));
    [name] = names;
    return (
      name &&
      !names.some((other) => /^\.|\.(crdownload|part|wkdownload)$/.test(other)) &&
      readFileSync(join(folder, name)).length > 0
    );
  });
  const bytes = readFileSync(join(folder, name));
  rmSync(join(folder, name));
  return { name, bytes };
}

/** One person's browser, for one test. It fails the test if any of its pages throws. */
class Visitor {
  folder = mkdtempSync(join(tmpdir(), "descant-visitor-"));
  downloads = join(this.folder, "downloads");
  errors = [];

  constructor(t, flags, isPrivate) {
    Object.assign(this, { flags, isPrivate });
    mkdirSync(this.downloads);
    t.after(async () => {
      await this.browser?.close();
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
      if (this.errors.length > 0) throw this.errors[0];
    });
  }

  async start() {
    await this.browser?.close();
    const downloadBehavior = { policy: "allow", downloadPath: this.downloads };
    this.browser = await launchChromium(this.flags, { userDataDir: join(this.folder, "profile"), downloadBehavior });
    this.context = this.isPrivate
      ? await this.browser.createBrowserContext({ downloadBehavior })
      : this.browser.defaultBrowserContext();
    return this;
  }

  async openTab(address, { before = [], viewport }) {
    const page = await this.context.newPage();
    tabs.set(page, { visitor: this, options: { before, viewport } });
    page.on("pageerror", (error) => this.errors.push(error));
    if (viewport) await page.setViewport(viewport);
    for (const script of before) await page.evaluateOnNewDocument(script);
    await page.goto(address);
    return page;
  }
}

const tabs = new WeakMap();

export const startBrowser = (...flags) => startBrowserOn(inProject("dist"), ...flags);

/** Serves `folder` on loopback, and returns the way to open it. */
export async function startBrowserOn(folder, ...flags) {
  const server = await serveFolder(folder, 0);
  after(() => server.close());

  /** A tab in a new profile, unless it is opened `beside` another. `before` runs ahead of the page's scripts. */
  return async function open(t, { host = "127.0.0.1", path = "/site/", address, beside, isPrivate, ...options } = {}) {
    const visitor = tabs.get(beside)?.visitor ?? (await new Visitor(t, flags, isPrivate).start());
    return visitor.openTab(address ?? `http://${host}:${server.address().port}${path}`, options);
  };
}

/** Quits the browser, and starts it again on the same profile and address. Returns the new tab. */
export async function restart(page) {
  const { visitor, options } = tabs.get(page);
  const address = page.url();
  return (await visitor.start()).openTab(address, options);
}

/** The next file that the tab's browser saves. */
export const downloaded = (page) => takeDownload(tabs.get(page).visitor.downloads);

export const profileOf = (page) => join(tabs.get(page).visitor.folder, "profile");
