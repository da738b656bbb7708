import type { NumberParamInfo, ParamInfo, ParamValue } from "descant";
import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { live as liveValue } from "lit/directives/live.js";
import { styled } from "./styled.ts";
import { controlStyles } from "./styles.ts";

export type ParamEvent = CustomEvent<{ id: string; value: ParamValue }>;

const SHORT_UNITS: Record<string, string> = { semitones: "st", cents: "ct" };

/** Such as a stretch, from 1/8 to 8. */
const isRatio = ({ min, max, unit }: Pick<NumberParamInfo, "min" | "max" | "unit">): boolean =>
  !unit && min * max === 1 && min < 1;

function stepOf({ integer, min, max, unit }: NumberParamInfo): number {
  // A slider's steps count from its least value, and have to meet 1 and 2.
  if (isRatio({ min, max, unit })) return min / 5;
  if (integer || max - min > 50) return 1;
  if (unit === "semitones") return max > 12 ? 1 : 0.1;
  return max - min > 4 ? 0.1 : 0.01;
}

function show(value: number, { min, max, unit, integer }: NumberParamInfo): string {
  if (isRatio({ min, max, unit })) return `×${Number(value.toFixed(3))}`;
  if (!unit && !integer && min === 0 && max === 1) return `${Math.round(100 * value)}%`;
  return `${min < 0 && value > 0 ? "+" : ""}${Number(value.toFixed(max - min > 50 ? 0 : max - min > 4 ? 1 : 2))}${unit ? ` ${SHORT_UNITS[unit] ?? unit}` : ""}`;
}

/** The control for one parameter, made from its entry in the catalog. It fires `param` when it is moved. */
export class ParamControl extends LitElement {
  static override properties = { info: { attribute: false }, value: { attribute: false }, live: { attribute: false } };
  static override styles = [
    controlStyles,
    css`
      :host {
        min-width: 0;
      }
      div {
        display: flex;
        justify-content: space-between;
        gap: 0.5rem;
        margin-bottom: 0.2rem;
        font-size: 0.875rem;
      }
      label {
        overflow: hidden;
        text-overflow: ellipsis;
        white-space: nowrap;
        color: var(--quiet);
      }
      span {
        font-variant-numeric: tabular-nums;
        white-space: nowrap;
      }
      b {
        color: var(--live);
      }
      .track {
        position: relative;
        display: block;
      }
      i {
        position: absolute;
        bottom: 0.3rem;
        border: 0.35rem solid transparent;
        border-top: 0;
        border-bottom: 0.5rem solid var(--live);
        pointer-events: none;
        translate: -50%;
      }
      input[type="range"],
      select {
        display: block;
        width: 100%;
        height: 2.75rem;
        margin: 0;
        accent-color: var(--accent);
      }
    `,
  ];

  declare info: ParamInfo;
  declare value: ParamValue;
  /** What the effect hears, if something other than this control decides that. */
  declare live: number | undefined;

  override render(): TemplateResult {
    const { info, value, live } = this;
    const name = info.group ? `${info.label} of ${info.group} ${info.member}` : nothing;
    const label = html`<label for="control" title=${info.help ?? nothing}>${info.label}</label>`;
    if ("choices" in info) {
      return html`<div>${label}${live === undefined ? nothing : html`<b>${info.options[live]?.label}</b>`}</div>
        <select id="control" aria-label=${name} @change=${this.#report}>
          ${info.options.map(({ id, label }) => html`<option value=${id} .selected=${id === value}>${label}</option>`)}
        </select>`;
    }
    if (info.integer && info.min === 0 && info.max === 1) {
      return html`<div>${label}${live === undefined ? nothing : html`<b>${live ? "On" : "Off"}</b>`}</div>
        <span class="switch">
          <input id="control" type="checkbox" role="switch" aria-label=${name} .checked=${liveValue(value === 1)} @change=${this.#report} />
        </span>`;
    }
    const shown = show(Number(value), info);
    const place = ((live ?? 0) - info.min) / (info.max - info.min);
    const marker = html`<i ${styled({ left: `calc(0.5rem + ${place} * (100% - 1rem))` })}></i>`;
    return html`<div>${label}<span aria-hidden="true">${shown}${live === undefined ? nothing : html` <b>→ ${show(live, info)}</b>`}</span></div>
      <span class="track">
        <input id="control" type="range" min=${info.min} max=${info.max} step=${stepOf(info)} .value=${String(value)}
          aria-label=${name} aria-valuetext=${shown} @input=${this.#report} />${live === undefined ? nothing : marker}
      </span>`;
  }

  #report(event: Event): void {
    const control = event.target as HTMLInputElement;
    const number = Number(control.type === "checkbox" ? control.checked : control.value);
    const detail = { id: this.info.id, value: "choices" in this.info ? control.value : number };
    // A choice that is taken comes back as `value`; one that is refused must not stay on show.
    if ("choices" in this.info) control.value = String(this.value);
    this.requestUpdate();
    this.dispatchEvent(new CustomEvent("param", { detail, bubbles: true, composed: true }) satisfies ParamEvent);
  }
}

customElements.define("descant-param", ParamControl);
