import { css, html, nothing, type TemplateResult } from "lit";
import type { Tonality } from "../music/notes.ts";
import { keyedOf } from "../patch/harmony-patch.ts";
import { type HeardKey, readFrame, readoutNames } from "./readouts.ts";
import "./harmony-controls.ts";
import "../stage/recording.ts";
import "./roll.ts";
import { SessionElement, type Values, type Watching } from "../ui/session-element.ts";
import type { PitchRoll } from "./roll.ts";
import "../stage/stage.ts";
import "./staves.ts";
import { controlStyles, stackStyles } from "../ui/styles.ts";
import type { Staves } from "./staves.ts";

const READING_SECONDS = 0.012;

/** The singer's view: the pitch roll and the staves, and the harmonizer's controls. */
export class SingView extends SessionElement {
  static override styles = [
    controlStyles,
    stackStyles,
    css`
      .pictures {
        display: grid;
        grid-template: minmax(0, 1fr) / minmax(0, 1fr);
        grid-auto-flow: column;
        grid-auto-columns: 15rem;
        height: 100%;
      }
      descant-staves {
        background: #1b1e2a;
      }
      @media (width < 40rem) {
        descant-stage {
          --stage-height: 24rem;
          --staves-layout: minmax(0, 1fr) / 2fr 3fr;
        }
        .pictures {
          grid-auto-flow: row;
          grid-auto-rows: 12rem;
        }
      }
    `,
  ];

  #heard: HeardKey | undefined;
  #tonality: Tonality | undefined;

  override render(): TemplateResult {
    const { session } = this;
    if (!session.node) this.#heard = undefined;
    const { found = false, ...inUse } = this.#heard ?? {};
    const tonality = { ...session.tonality, ...inUse };
    this.#tonality = tonality;
    // The staves come with the sound, so that the first screen does not wait for their fonts.
    const notated = session.main.playing && keyedOf(session.patch);
    return html`<descant-stage .session=${session}>
        <div class="pictures">
          <descant-roll></descant-roll>
          ${notated ? html`<descant-staves .tonality=${tonality}></descant-staves>` : nothing}
        </div>
      </descant-stage>
      <descant-harmony-controls .session=${session} .tonality=${tonality} .keyFound=${found}></descant-harmony-controls>
      <descant-recording .session=${session}></descant-recording>`;
  }

  protected override watching(): Watching {
    return { names: readoutNames(this.session.patch), interval: READING_SECONDS, hear: (values) => this.#hear(values) };
  }

  #hear(values: Values): void {
    const { reading, moment, key } = readFrame(this.session.patch, values);
    if (JSON.stringify(key) !== JSON.stringify(this.#heard)) this.requestUpdate();
    this.#heard = key;
    this.renderRoot.querySelector<PitchRoll>("descant-roll")?.add(reading, this.#tonality ?? this.session.tonality);
    this.renderRoot.querySelector<Staves>("descant-staves")?.hear(values.time, moment);
  }
}

customElements.define("descant-sing-view", SingView);
