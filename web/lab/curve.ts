import { type FullWarp, type Range, traceWarp, type WarpTrace } from "descant";
import {
  css,
  html,
  LitElement,
  nothing,
  type PropertyValues,
  type SVGTemplateResult,
  svg,
  type TemplateResult,
} from "lit";
import { controlStyles } from "../elements/styles.ts";
import { settingsOf } from "./warp-settings.ts";

const SIZE = 100;
const MARGIN = 6;
const GRAB_DISTANCE = 0.09;
const MOST_POINTS = 32;
const KEY_STEP = 0.02;
const KEY_MOVES: Record<string, Range> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

const clamp = (value: number, low: number, high: number): number =>
  Math.round(1000 * Math.min(Math.max(value, low), high)) / 1000;

/** A warp, with the live point on it. The points of a drawn curve can be moved, which fires `points`. */
export class Curve extends LitElement {
  static override properties = { warp: { attribute: false }, signed: { type: Boolean }, point: { attribute: false } };
  static override styles = [
    controlStyles,
    css`
      svg {
        display: block;
        width: 8.5rem;
        height: 8.5rem;
        border-radius: 0.6rem;
        background: var(--raised);
      }
      .drawn {
        cursor: crosshair;
        touch-action: none;
      }
      polyline,
      path {
        fill: none;
        stroke: var(--accent);
        stroke-width: 1.8;
      }
      path {
        stroke: var(--edge);
        stroke-width: 0.5;
      }
      .handle {
        fill: var(--panel);
        stroke: var(--accent);
        stroke-width: 1.5;
      }
      .dot {
        fill: var(--live);
        pointer-events: none;
      }
    `,
  ];

  declare warp: FullWarp;
  declare signed: boolean;
  declare point: Range | undefined;
  #trace: WarpTrace | undefined;
  #traced = "";
  #held: number | undefined;

  override willUpdate(changed: PropertyValues): void {
    if (!changed.has("warp") || JSON.stringify(this.warp) === this.#traced) return;
    this.#traced = JSON.stringify(this.warp);
    void traceWarp(settingsOf(this.warp)).then((trace) => {
      this.#trace = trace;
      this.requestUpdate();
    });
  }

  override render(): TemplateResult {
    const drawn = this.warp.type === "curve";
    const lines = Object.values(this.#trace ?? {}).map((values: Float32Array) => this.#line(values));
    const [x, y] = this.#toScreen(this.point ?? [0, 0]);
    return html`<svg viewBox="${-MARGIN} ${-MARGIN} ${SIZE + 2 * MARGIN} ${SIZE + 2 * MARGIN}" class=${drawn ? "drawn" : nothing}
      role="group" aria-label="Curve" @pointerdown=${this.#press} @pointermove=${this.#drag} @lostpointercapture=${this.#release}
      @dblclick=${(event: MouseEvent) => this.#remove(this.#nearest(this.#fromScreen(event)))}>
      <path d="M0 0h100v100h-100zM50 0v100M0 50h100" />${lines}
      ${drawn ? this.warp.points.map((point, index) => this.#handle(point, index)) : nothing}
      ${this.point ? svg`<circle class="dot" r="4" cx=${x} cy=${y} />` : nothing}
    </svg>`;
  }

  #line(values: Float32Array): SVGTemplateResult {
    const half = Array.from(values, (value, index): Range => [index / (values.length - 1), value]);
    const mirrored = this.signed ? half.map(([x, y]): Range => [-x, -y]).reverse() : [];
    return svg`<polyline points=${[...mirrored, ...half].map((point) => this.#toScreen(point)).join(" ")} />`;
  }

  #handle(point: Range, index: number): SVGTemplateResult {
    const [x, y] = this.#toScreen(point);
    const pressKey = (event: KeyboardEvent): void => {
      const [right, up] = KEY_MOVES[event.key] ?? [0, 0];
      const next = this.warp.points[index + 1];
      if (event.key === "Delete") this.#remove(index);
      else if (event.key === "Enter" && next) this.#add([(point[0] + next[0]) / 2, (point[1] + next[1]) / 2]);
      else if (right || up) this.#move(index, [point[0] + KEY_STEP * right, point[1] + KEY_STEP * up]);
      else return;
      event.preventDefault();
    };
    return svg`<circle class="handle" r="3.5" cx=${x} cy=${y} tabindex="0" role="button" @keydown=${pressKey}
      aria-label="Point at ${point.join(", ")}: arrows move it, Enter adds one, Delete removes it" />`;
  }

  #toScreen(point: Range): Range {
    const [x = 0, y = 0] = point.map((value) => SIZE * (this.signed ? (value + 1) / 2 : value));
    return [x, SIZE - y];
  }

  #fromScreen(event: MouseEvent): Range {
    const matrix = (event.currentTarget as SVGSVGElement).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
    const [right = 0, up = 0] = [x / SIZE, 1 - y / SIZE].map((value) =>
      clamp(this.signed ? 2 * value - 1 : value, 0, 1),
    );
    return [right, up];
  }

  #nearest([x, y]: Range): number | undefined {
    const distances = this.warp.points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    const least = Math.min(...distances);
    return this.warp.type === "curve" && least < GRAB_DISTANCE ? distances.indexOf(least) : undefined;
  }

  #press(event: PointerEvent): void {
    if (this.warp.type !== "curve") return;
    const point = this.#fromScreen(event);
    this.#held = this.#nearest(point) ?? this.#add(point);
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  #drag(event: PointerEvent): void {
    if (this.#held !== undefined) this.#move(this.#held, this.#fromScreen(event));
  }

  #release(): void {
    this.#held = undefined;
  }

  #add(point: Range): number | undefined {
    const { points } = this.warp;
    if (points.length === MOST_POINTS) return undefined;
    const index = points.filter(([x]) => x <= point[0]).length;
    this.#report(points.toSpliced(index, 0, point));
    return index;
  }

  #move(index: number, [x, y]: Range): void {
    const { points } = this.warp;
    this.#report(
      points.with(index, [clamp(x, points[index - 1]?.[0] ?? 0, points[index + 1]?.[0] ?? 1), clamp(y, 0, 1)]),
    );
  }

  #remove(index: number | undefined): void {
    if (index !== undefined && this.warp.points.length > 2) this.#report(this.warp.points.toSpliced(index, 1));
  }

  #report(points: readonly Range[]): void {
    this.dispatchEvent(new CustomEvent("points", { detail: points }));
  }
}

customElements.define("descant-curve", Curve);
