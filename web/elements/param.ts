import type { NumberParamInfo, ParamInfo, ParamValue } from "descant";
import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { controlStyles } from "./styles.ts";

export type ParamEvent = CustomEvent<{ id: string; value: ParamValue }>;

const SHORT_UNITS: Record<string, string> = { semitones: "st" };

function stepOf({ integer, min, max, unit }: NumberParamInfo): number {
  if (integer || max - min > 50) return 1;
  if (unit === "semitones") return max > 12 ? 1 : 0.1;
  return 0.01;
}

function show(value: number, { min, max, unit, integer }: NumberParamInfo): string {
  if (!unit && !integer && min === 0 && max === 1) return `${Math.round(100 * value)}%`;
  return `${min < 0 && value > 0 ? "+" : ""}${value}${unit ? ` ${SHORT_UNITS[unit] ?? unit}` : ""}`;
}

/** The control for one parameter, made from its entry in the catalog. It fires `param` when it is moved. */
export class ParamControl extends LitElement {
  static override properties = { info: { attribute: false }, value: { attribute: false } };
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
        color: var(--quiet);
      }
      span {
        font-variant-numeric: tabular-nums;
      }
      input,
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

  override render(): TemplateResult {
    const { info, value } = this;
    const name = info.group ? `${info.label} of ${info.group} ${info.member}` : nothing;
    const label = html`<label for="control" title=${info.help ?? nothing}>${info.label}</label>`;
    if ("choices" in info) {
      return html`<div>${label}</div>
        <select id="control" aria-label=${name} @change=${this.#report}>
          ${info.options.map(({ id, label }) => html`<option value=${id} .selected=${id === value}>${label}</option>`)}
        </select>`;
    }
    const shown = show(Number(value), info);
    return html`<div>${label}<span aria-hidden="true">${shown}</span></div>
      <input id="control" type="range" min=${info.min} max=${info.max} step=${stepOf(info)} .value=${String(value)}
        aria-label=${name} aria-valuetext=${shown} @input=${this.#report} />`;
  }

  #report(event: Event): void {
    const text = (event.target as HTMLInputElement).value;
    const detail = { id: this.info.id, value: "choices" in this.info ? text : Number(text) };
    this.dispatchEvent(new CustomEvent("param", { detail, bubbles: true, composed: true }) satisfies ParamEvent);
  }
}

customElements.define("descant-param", ParamControl);
