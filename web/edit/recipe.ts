import { type Effect, type NumberParamInfo, type Patch, type PresetName, presets } from "descant";
import { css, html, nothing, type TemplateResult } from "lit";
import "../elements/param.ts";
import type { ParamEvent } from "../elements/param.ts";
import { gridStyles } from "../elements/param-grid.ts";
import { fileButton } from "../elements/pick-file.ts";
import { SessionElement } from "../elements/session-element.ts";
import { paramOf, usesSidechain } from "../harmony-patch.ts";
import { edit } from "../lab/edits.ts";
import { actionMenu, groupedOptions } from "../lab/fields.ts";
import { labStyles } from "../lab/styles.ts";
import { PRESET_GROUPS, WHOLE_PRESETS } from "../preset-groups.ts";
import type { Desk } from "./desk.ts";
import { gesturesOf } from "./gestures.ts";
import { parseMelody, writeMelody } from "./melody.ts";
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
      .group {
        display: flex;
        align-items: baseline;
      }
      input[type="text"] {
        flex: 1 1 14rem;
        min-width: 0;
        min-height: 2.4rem;
        padding: 0 0.6rem;
        border: 1px solid var(--edge);
        border-radius: 0.5rem;
        background: var(--raised);
        color: inherit;
        font: inherit;
      }
      @media (width < 40rem) {
        .group {
          display: grid;
          gap: 0.25rem;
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
    const draw = html`<button aria-pressed=${!desk.preset} @click=${() => desk.start(DRAWN)}>Draw a time map</button>`;
    return html`<section class="panel" aria-label="Presets">
      ${group("Time", [...OF_TIME.map(button), draw])}
      ${group("Voice", [...OF_VOICE.map(button), actionMenu("Live presets", LIVE_PRESETS, choose)])}
      <p class="quiet" id="description"><b>${desk.patch.name}.</b> ${desk.patch.description}</p>
      ${usesSidechain(desk.patch) ? this.#sidechain() : nothing}
      ${desk.patch.effects?.map((effect, index) => (effect.type === "intonation" ? this.#melody(effect, index) : nothing))}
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

  #melody(effect: Effect, index: number): TemplateResult {
    const set = (event: Event): void => {
      try {
        const melody = parseMelody((event.target as HTMLInputElement).value);
        edit(this.session, ({ effects }) =>
          Object.assign(effects[index] ?? {}, { data: melody.length > 0 ? { melody } : {} }),
        );
      } catch (error) {
        this.session.tell((error as Error).message);
      }
    };
    const id = `melody-${index}`;
    const byNotes = paramOf(effect, "segments") === "notes";
    // Not bound live, so that a mistake stays in the field to be mended.
    return html`<div class="row">
      <label for=${id}>Melody</label>
      <input id=${id} type="text" placeholder="C4 E4 - G4" autocapitalize="off" spellcheck="false" aria-describedby="${id}-help"
        .value=${writeMelody(effect.data?.melody ?? [])} @change=${set} />
      <p class="hint quiet" id="${id}-help">A note for each step of the macro line, or - to leave one. ${byNotes ? nothing : "For a song, cut the segments into notes, below."}</p>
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
