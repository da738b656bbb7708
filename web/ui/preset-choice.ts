import { type PresetName, presets } from "descant";
import { css, html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { nameOf } from "../keep/patch-file.ts";
import { PRESET_GROUPS } from "../patch/preset-groups.ts";
import { SessionElement } from "./session-element.ts";
import { controlStyles } from "./styles.ts";

/** These have buttons, and the rest are in a menu. */
const FIRST: PresetName[] = ["third-above", "third-below", "trio", "major-chords", "bach-chorale", "midi-choir"];
const AFRESH = "Choose a preset to start afresh.";
const OWN_PATCH = `This patch was made in the Lab. ${AFRESH}`;

/** The presets, and what the chosen one does. */
export class PresetChoice extends SessionElement {
  static override styles = [
    controlStyles,
    css`
      p {
        margin-top: 0.5rem;
        overflow-wrap: anywhere;
      }
      .chosen {
        border-color: var(--accent);
        box-shadow: inset 0 0 0 1px var(--accent);
      }
    `,
  ];

  override render(): TemplateResult {
    const { session } = this;
    const kept =
      session.preset &&
      presets[session.preset].effects?.some(({ type }) =>
        session.patch.effects?.some((effect) => effect.type === type),
      );
    const chosen = kept ? session.preset : undefined;
    const inMenu = chosen && !FIRST.includes(chosen) ? chosen : "";
    const choose = (event: Event) => session.choosePreset((event.target as HTMLSelectElement).value as PresetName);
    return html`<div class="row" role="group" aria-label="Presets">
        ${FIRST.map((name) => html`<button aria-pressed=${name === chosen} @click=${() => session.choosePreset(name)}>${presets[name].name}</button>`)}
        <select aria-label="More presets" class=${inMenu && "chosen"} @change=${choose}>
          <option value="" disabled .selected=${live(!inMenu)}>More presets…</option>
          ${PRESET_GROUPS.map(
            ({ label, options }) => html`<optgroup label=${label}>
            ${options.filter(({ id }) => !FIRST.includes(id)).map(({ id, label }) => html`<option value=${id} .selected=${live(id === inMenu)}>${label}</option>`)}
          </optgroup>`,
          )}
        </select>
      </div>
      <p class="quiet">${chosen ? presets[chosen].description : session.preset ? OWN_PATCH : `Your patch “${nameOf(session.patch)}”. ${AFRESH}`}</p>`;
  }
}

customElements.define("descant-preset-choice", PresetChoice);
