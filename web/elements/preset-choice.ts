import { type PresetName, presets } from "descant";
import { css, html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { keyedOf } from "../harmony-patch.ts";
import { SessionElement } from "./session-element.ts";
import { controlStyles } from "./styles.ts";

/** These have buttons, and the rest are in a menu. */
const FIRST: PresetName[] = ["third-above", "third-below", "trio", "major-chords", "bach-chorale", "midi-choir"];
const REST = (Object.keys(presets) as PresetName[])
  .filter((name) => keyedOf(presets[name]) && !FIRST.includes(name))
  .sort((a, b) => (presets[a].name ?? a).localeCompare(presets[b].name ?? b));
const NO_HARMONY = "The Lab’s patch has no harmonizer. Choose a preset to sing in harmony.";

/** The presets that are for singing. */
export class PresetChoice extends SessionElement {
  static override styles = [
    controlStyles,
    css`
      p {
        margin-top: 0.5rem;
      }
      .chosen {
        border-color: var(--accent);
        box-shadow: inset 0 0 0 1px var(--accent);
      }
    `,
  ];

  override render(): TemplateResult {
    const { session } = this;
    const chosen = keyedOf(session.patch) && session.preset;
    const inMenu = REST.find((name) => name === chosen) ?? "";
    const choose = (event: Event) => session.choosePreset((event.target as HTMLSelectElement).value as PresetName);
    return html`<div class="row" role="group" aria-label="Presets">
        ${FIRST.map((name) => html`<button aria-pressed=${name === chosen} @click=${() => session.choosePreset(name)}>${presets[name].name}</button>`)}
        <select aria-label="More presets" class=${inMenu && "chosen"} @change=${choose}>
          <option value="" disabled .selected=${live(!inMenu)}>More presets…</option>
          ${REST.map((name) => html`<option value=${name} .selected=${live(name === inMenu)}>${presets[name].name}</option>`)}
        </select>
      </div>
      <p class="quiet">${chosen ? presets[chosen].description : NO_HARMONY}</p>`;
  }
}

customElements.define("descant-preset-choice", PresetChoice);
