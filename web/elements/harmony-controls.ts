import { type Patch, type PresetName, presets } from "descant";
import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { HARMONY_PRESETS, harmonizerOf, paramInfo, paramOf } from "../harmony-patch.ts";
import "./param.ts";
import { controlStyles, voiceColour } from "./styles.ts";

/** Presets and the harmonizer's parameters. It fires `preset` and `param`, and changes nothing itself. */
export class HarmonyControls extends LitElement {
  static override properties = { patch: { attribute: false }, preset: {} };
  static override styles = [
    controlStyles,
    css`
      :host {
        display: grid;
        gap: 1rem;
        padding: 1rem;
        border-radius: 1rem;
        background: var(--panel);
      }
      .grid {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(8rem, 1fr));
        gap: 0.5rem 1.25rem;
      }
      .row p {
        margin-left: 0.5rem;
      }
      summary {
        padding: 0.25rem 0;
        color: var(--quiet);
        cursor: pointer;
      }
      details[open] summary {
        margin-bottom: 0.75rem;
      }
      fieldset {
        margin: 0.75rem 0 0;
        padding: 0.5rem 0 0;
        border: 0;
        border-top: 1px solid var(--edge);
      }
      legend {
        padding: 0 0.75rem 0 0;
      }
      i {
        display: inline-block;
        width: 0.75rem;
        height: 0.75rem;
        margin-right: 0.5rem;
        border-radius: 50%;
      }
    `,
  ];

  declare patch: Patch;
  declare preset: PresetName;

  override render(): TemplateResult {
    const playing = harmonizerOf(this.patch) !== undefined;
    return html`
      <div class="row" role="group" aria-label="Presets">
        ${HARMONY_PRESETS.map((name) => this.#presetButton(name))}
        <p class="quiet">${playing ? presets[this.preset].description : "The Lab’s patch has no harmonizer. Choose a preset to sing in harmony."}</p>
      </div>
      ${playing ? this.#settings() : nothing}`;
  }

  #settings(): TemplateResult {
    const voices = Array.from({ length: Number(paramOf(this.patch, "voices")) }, (_, index) => this.#voice(index));
    return html`
      ${this.#controls(["key", "scale", "voices", "dry", "wet"])}
      <details>
        <summary>Tuning and each voice</summary>
        ${this.#controls(["mode", "humanize", "correction", "a4"])} ${voices}
      </details>`;
  }

  #presetButton(name: PresetName): TemplateResult {
    const choose = () => this.dispatchEvent(new CustomEvent("preset", { detail: name }));
    return html`<button aria-pressed=${name === this.preset} @click=${choose}>${presets[name].name}</button>`;
  }

  #controls(ids: string[]): TemplateResult {
    return html`<div class="grid">
      ${ids.map((id) => html`<descant-param data-id=${id} .info=${paramInfo(id)} .value=${paramOf(this.patch, id)}></descant-param>`)}
    </div>`;
  }

  #voice(index: number): TemplateResult {
    const distance = paramOf(this.patch, "mode") === "interval" ? "semitones" : "steps";
    return html`<fieldset>
      <legend><i style=${styleMap({ background: voiceColour(index) })}></i>Voice ${index + 1}</legend>
      ${this.#controls([distance, "gain", "pan", "formant", "glide"].map((id) => `voice${index + 1}.${id}`))}
    </fieldset>`;
  }
}

customElements.define("descant-harmony-controls", HarmonyControls);
