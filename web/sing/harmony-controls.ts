import type { Effect } from "descant";
import { css, html, nothing, type TemplateResult } from "lit";
import type { Tonality } from "../music/notes.ts";
import { keyName } from "../music/spelling.ts";
import { harmonizerOf, hasMorph, keyedOf, paramOf, usesKeys, usesSidechain } from "../patch/harmony-patch.ts";
import { tableScaleOf } from "../patch/song.ts";
import { effectControls } from "./effect-controls.ts";
import { chordSection, soundSection, tuningSection, voiceSection } from "./harmony-sections.ts";
import { gridStyles, paramGrid } from "./param-grid.ts";
import "../ui/preset-choice.ts";
import { SessionElement } from "../ui/session-element.ts";
import "../stage/sidechain-choice.ts";
import { controlStyles, stackStyles } from "../ui/styles.ts";

const FOLLOW_ADVICE = "Play a guitar or a piano into a second input, or choose a file of chords.";
const MORPH_ADVICE = "Choose the voice or solo instrument to blend with.";
const OTHER_ADVICE = "A second sound for the patch to listen to.";
const KEY_ADVICE = "The key is found from your singing, or from an accompaniment here if there is one.";

/** Presets, the few settings that every song needs, and the rest in collapsed sections. */
export class HarmonyControls extends SessionElement {
  static override properties = { tonality: { attribute: false }, keyFound: { attribute: false } };
  static override styles = [
    controlStyles,
    stackStyles,
    gridStyles,
    css`
      :host {
        padding: 1rem;
        border-radius: 1rem;
        background: var(--panel);
      }
      p {
        overflow-wrap: anywhere;
      }
      .main .grid {
        display: flex;
        flex-wrap: wrap;
      }
      .main descant-param {
        flex: 1 1 7rem;
      }
      .main [data-id="mode"] {
        flex-basis: 13rem;
      }
      .main [data-id="freeze"] {
        flex: none;
      }
      [data-id="shifter"],
      [data-id="detector"] {
        grid-column: span 2;
      }
      details {
        border-top: 1px solid var(--edge);
      }
      summary {
        padding: 0.6rem 0;
        cursor: pointer;
      }
      .section {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 0.75rem;
        padding-bottom: 0.75rem;
      }
      .section .grid:not(:has(*)) {
        display: none;
      }
      fieldset {
        min-width: 0;
        margin: 0;
        padding: 0.25rem 0 0;
        border: 0;
      }
      fieldset .grid {
        grid-template-columns: repeat(auto-fit, minmax(6.9rem, 1fr));
      }
      legend {
        padding: 0;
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

  /** That which is in use. */
  declare tonality: Tonality;
  declare keyFound: boolean;

  override render(): TemplateResult {
    const effect = keyedOf(this.session.patch);
    return html`<descant-preset-choice .session=${this.session}></descant-preset-choice>
      ${effect ? this.#settings(effect) : this.#keylessSettings()}`;
  }

  #keylessSettings(): TemplateResult {
    const { session } = this;
    // A control sets the first effect of its type, so any later ones are left to the Lab.
    const effects = session.patch.effects?.filter(
      (effect, _, all) => effect === all.find(({ type }) => type === effect.type),
    );
    return html`${effects?.map((effect) => effectControls(session, effect))}
      ${usesSidechain(session.patch) || session.sidechain.playing ? this.#sidechain() : nothing}`;
  }

  #settings(effect: Effect): TemplateResult {
    const { session } = this;
    const harmonizer = harmonizerOf(session.patch);
    return html`<div class="main">${paramGrid(session, effect, this.#mainIds(effect))}</div>
      ${paramOf(effect, "key") === "auto" ? this.#foundKey() : nothing}
      ${harmonizer && usesKeys(session.patch) ? paramGrid(session, harmonizer, ["latch", "bendRange"]) : nothing}
      ${usesSidechain(session.patch) || session.sidechain.playing ? this.#sidechain() : nothing}
      <div>
        ${harmonizer ? chordSection(session, harmonizer, this.tonality) : nothing}
        ${tuningSection(session, effect)} ${soundSection(session, effect)}
        ${harmonizer ? voiceSection(session, harmonizer) : nothing}
      </div>`;
  }

  #mainIds(effect: Effect): (string | false)[] {
    if (effect.type === "autotune") return ["target", "key", "scale", "speed", "amount"];
    const mode = paramOf(effect, "mode");
    // The keys decide how many sing, but with no voices at all they would be silent for no visible reason.
    const counted = mode !== "midi" || paramOf(effect, "voices") === 0;
    const scaled = tableScaleOf(this.session.patch) === undefined;
    return [
      "mode",
      "key",
      mode === "chords" && "table",
      scaled && "scale",
      counted && "voices",
      "dry",
      "wet",
      "freeze",
    ];
  }

  #foundKey(): TemplateResult {
    const { tonic, pitchClasses } = this.tonality;
    return html`<p id="found" role="status">${this.keyFound ? html`Key found: <b>${keyName(tonic, pitchClasses)}</b>` : "No key found yet: sing a few bars."}</p>`;
  }

  #sidechain(): TemplateResult {
    const { patch } = this.session;
    const follows = paramOf(harmonizerOf(patch), "mode") === "follow";
    const keyed = keyedOf(patch) ? KEY_ADVICE : OTHER_ADVICE;
    const advice = hasMorph(patch) ? MORPH_ADVICE : follows ? FOLLOW_ADVICE : keyed;
    return html`<p class="quiet"><b>Sidechain.</b> ${advice}</p>
      <descant-sidechain-choice .session=${this.session}></descant-sidechain-choice>`;
  }
}

customElements.define("descant-harmony-controls", HarmonyControls);
