import { css, html, LitElement, type TemplateResult } from "lit";
import { hzToNote, type Tonality } from "../music/notes.ts";
import { sheetOf } from "../ui/sheet.ts";
import { drawRoll, type Reading } from "./roll-drawing.ts";

const LONGEST_SECONDS = 8;
const PIXELS_PER_SECOND = 110;
const LEAST_SEMITONES = 20;
const MARGIN_SEMITONES = 3;
/** The share of the way to a new range that the view covers each frame. */
const EASING = 0.06;
/** The view fits all but this share of the readings at each end, so that a stray one does not throw it. */
const STRAY_SHARE = 0.03;

/** The sung line and each voice, scrolling over the scale's grid. */
export class PitchRoll extends LitElement {
  static override styles = css`
    :host,
    canvas {
      display: block;
      width: 100%;
      height: 100%;
    }
  `;

  #readings: Reading[] = [];
  #tonality: Tonality | undefined;
  #low = 50;
  #high = 74;
  #frame = 0;

  add(reading: Reading, tonality: Tonality): void {
    if (reading.time < (this.#readings.at(-1)?.time ?? 0)) this.#readings = [];
    this.#readings.push(reading);
    while ((this.#readings[0]?.time ?? Infinity) < reading.time - LONGEST_SECONDS) this.#readings.shift();
    this.#tonality = tonality;
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  override render(): TemplateResult {
    return html`<canvas role="img" aria-label="Pitch roll: your voice in white and the harmony in colour, over the notes of the scale"></canvas>`;
  }

  #fit(tonality: Tonality): void {
    const sung = this.#readings.filter(({ sungHz }) => sungHz > 0);
    if (sung.length < 1 / STRAY_SHARE) return;
    const strays = Math.floor(sung.length * STRAY_SHARE);
    const edge = (pick: (...values: number[]) => number, index: number) => {
      const edges = Float32Array.from(sung, ({ sungHz, voicesHz }) => pick(sungHz, ...voicesHz.filter((hz) => hz > 0)));
      return hzToNote(edges.sort().at(index) ?? tonality.a4, tonality);
    };
    const [low, high] = [edge(Math.min, strays), edge(Math.max, -1 - strays)];
    const margin = Math.max(MARGIN_SEMITONES, (LEAST_SEMITONES - (high - low)) / 2);
    this.#low += EASING * (low - margin - this.#low);
    this.#high += EASING * (high + margin - this.#high);
  }

  #draw(): void {
    this.#frame = 0;
    const sheet = sheetOf(this.renderRoot.querySelector("canvas"));
    const tonality = this.#tonality;
    if (!sheet || !tonality) return;
    const { pen, width, height } = sheet;
    this.#fit(tonality);
    const seconds = Math.min(LONGEST_SECONDS, width / PIXELS_PER_SECOND);
    drawRoll(pen, { width, height, seconds, low: this.#low, high: this.#high, tonality }, this.#readings);
  }
}

customElements.define("descant-roll", PitchRoll);
