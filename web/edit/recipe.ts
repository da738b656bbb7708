import { type NumberParamInfo, type Patch, type PresetName, presets } from "descant";
import { css, html, nothing, type TemplateResult } from "lit";
import "../ui/param.ts";
import { actionMenu, groupedOptions } from "../lab/fields.ts";
import { labStyles } from "../lab/styles.ts";
import { usesSidechain } from "../patch/harmony-patch.ts";
import { PRESET_GROUPS, WHOLE_PRESETS } from "../patch/preset-groups.ts";
import { gridStyles } from "../sing/param-grid.ts";
import type { ParamEvent } from "../ui/param.ts";
import { fileButton } from "../ui/pick-file.ts";
import { SessionElement } from "../ui/session-element.ts";
import type { Desk } from "./desk.ts";
import { gesturesOf } from "./gestures.ts";
import "./melody-field.ts";
import { editStyles } from "./styles.ts";

const DRAWN: Patch = {
  version: 1,
  name: "Drawn",
  description: "Draw in the time diagram when each moment is heard.",
  effects: [{ id: "map", type: "timeMap", params: { unit: "lengths" } }],
};
const LIVE_PRESETS = groupedOptions(PRESET_GROUPS, "");
const keepsTime = (name: PresetName) =>
  presets[name].effects?.some(({ type }) => type === "intonation" || type === "mosaic");
const OF_TIME = WHOLE_PRESETS.filter((name) => !keepsTime(name));
const OF_VOICE = WHOLE_PRESETS.filter(keepsTime);

/** The presets, and whatever the patch needs beside its controls: a second sound, a melody, or gestures. */
export class Recipe extends SessionElement<Desk> {
  static override styles = [
    ...labStyles,
    gridStyles,
    editStyles,
    css`
      .presets {
        gap: 0.35rem;
      }
      .presets button,
      .presets select {
        min-height: 2.4rem;
      }
      h2 {
        flex: none;
        width: 3.25rem;
        color: var(--quiet);
        font-size: 0.875rem;
      }
      #description {
        overflow-wrap: anywhere;
      }
      .group {
        display: flex;
        align-items: baseline;
      }
      @media (width < 40rem) {
        .group {
          display: grid;
          grid-template-columns: minmax(0, 1fr);
          gap: 0.25rem;
        }
        .presets.row {
          display: grid;
          grid-template-columns: repeat(2, minmax(0, 1fr));
          align-items: stretch;
        }
        .presets button {
          line-height: 1.15;
        }
      }
    `,
  ];

  override render(): TemplateResult {
    const desk = this.session;
    const choose = (name: string) => desk.start(presets[name as PresetName], name as PresetName);
    const button = (name: PresetName) =>
      html`<button aria-pressed=${name === desk.preset} @click=${() => choose(name)}>${presets[name].name}</button>`;
    const group = (label: string, buttons: TemplateResult[]) =>
      html`<div class="group"><h2>${label}</h2><div class="presets row">${buttons}</div></div>`;
    const draw = html`<button aria-pressed=${!desk.preset && desk.patch.name === DRAWN.name} @click=${() => desk.start(DRAWN)}>Draw a time map</button>`;
    return html`<section class="panel" aria-label="Presets">
      ${group("Time", [...OF_TIME.map(button), draw])}
      ${group("Voice", [...OF_VOICE.map(button), actionMenu("Live presets", LIVE_PRESETS, choose)])}
      <p class="quiet" id="description"><b>${desk.patch.name}.</b> ${desk.patch.description}</p>
      ${usesSidechain(desk.patch) ? this.#sidechain() : nothing}
      ${desk.patch.effects?.map((effect, index) => (effect.type === "intonation" ? html`<descant-melody-field .session=${desk} .index=${index}></descant-melody-field>` : nothing))}
      ${this.#gestures()}
    </section>`;
  }

  #sidechain(): TemplateResult {
    const desk = this.session;
    return html`<div class="row" id="sidechain">
      ${fileButton("Choose a sidechain", (file) => desk.setSidechain(file))}
      <p class="hint quiet">${desk.sidechain?.file.name ?? "This patch listens to a second recording."}</p>
      ${desk.sidechain ? html`<button @click=${() => desk.setSidechain(undefined)}>No sidechain</button>` : nothing}
    </div>`;
  }

  #gestures(): TemplateResult | typeof nothing {
    const desk = this.session;
    const slider = (gesture: number) => {
      const info: NumberParamInfo = {
        id: `gesture${gesture}`,
        label: `Gesture ${gesture}`,
        min: 0,
        max: 1,
        default: 0,
      };
      return html`<descant-param data-id=${info.id} .info=${info} .value=${desk.gestures.get(gesture) ?? 0}
        @param=${({ detail }: ParamEvent) => desk.setGesture(gesture, Number(detail.value))}></descant-param>`;
    };
    const used = gesturesOf(desk.patch);
    return used.length > 0 ? html`<div class="grid">${used.map(slider)}</div>` : nothing;
  }
}

customElements.define("descant-recipe", Recipe);
