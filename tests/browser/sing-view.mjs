// Ways to work and to read the Sing view, for the tests beside this file.
import { eventually, setField, upload } from "../support/browser.mjs";

export const patchOf = (page) => page.evaluate(() => window.node.patch);
export const morePreset = (page, name) => setField(page, '>>> select[aria-label="More presets"]', name);
export const openSections = (page) => page.$$eval(">>> details", (all) => all.map((details) => (details.open = true)));

export const shows = (page, selector, words) =>
  eventually(async (noted) =>
    words.test(noted(await page.$eval(selector, (element) => element.textContent).catch(() => ""))),
  );

export const stavesSay = (page, words) =>
  eventually(async (noted) =>
    words.test(noted(await page.$eval(">>> descant-staves >>> figure", (figure) => figure.ariaLabel).catch(() => ""))),
  );

export async function flip(page, id) {
  await page.locator(`>>> descant-param[data-id="${id}"] >>> #control`).click();
}

export const loadFile = (page, what, file) => upload(page, `>>> [data-file="${what}"] input`, file);
