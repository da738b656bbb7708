import { css, html, nothing, type TemplateResult } from "lit";
import { secondsOf } from "../audio/sounds.ts";
import { columnStyles, effectOptions, patchColumns } from "../lab/patch-columns.ts";
import { labStyles } from "../lab/styles.ts";
import { captureStatus } from "../stage/capture-status.ts";
import { OwnSoundView } from "../ui/own-sound-view.ts";
import { fileButton } from "../ui/pick-file.ts";
import { screenStyles, stackStyles } from "../ui/styles.ts";
import type { Desk } from "./desk.ts";
import "./recipe.ts";
import { editStyles } from "./styles.ts";
import { clockOf } from "./time-axis.ts";
import "./time-diagram.ts";
import "./timeline.ts";
import "./transport.ts";

const EFFECTS = effectOptions(() => true);

/** Works on a whole recording: shows it, renders it through a patch, and compares the two. */
export class EditView extends OwnSoundView<Desk> {
  static override styles = [
    ...labStyles,
    stackStyles,
    screenStyles,
    columnStyles,
    editStyles,
    css`
      .sources button {
        min-height: 2.75rem;
        padding: 0 0.9rem;
        font-size: 1rem;
      }
      .sources.screen {
        display: grid;
        place-content: center;
        gap: 1rem;
        min-height: clamp(17rem, 40vh, 26rem);
        padding: 1.5rem;
        outline: 2px dashed var(--edge);
        outline-offset: -0.75rem;
        text-align: center;
      }
      .screen .row {
        justify-content: center;
      }
      .screen .hint {
        flex-basis: 100%;
      }
      .screen h2 {
        font-size: 1.25rem;
      }
      .pictures {
        display: grid;
        grid-template-columns: minmax(0, 1fr) 22rem;
        gap: 0.75rem;
      }
      /* Next to the pictures for the keyboard, but always in sight at the foot of the window. */
      descant-transport {
        position: sticky;
        bottom: 0;
        z-index: 1;
        order: 1;
      }
      @media (width < 52rem) {
        .pictures {
          grid-template-columns: minmax(0, 1fr);
        }
      }
    `,
  ];

  override render(): TemplateResult {
    const desk = this.session;
    return html`${this.#sources()}
      ${desk.take ? html`<div class="pictures"><descant-timeline .session=${desk}></descant-timeline><descant-time-diagram .session=${desk}></descant-time-diagram></div>` : nothing}
      <descant-transport .session=${desk}></descant-transport>
      <descant-recipe .session=${desk}></descant-recipe>
      ${patchColumns(desk, this.renderRoot, EFFECTS)}
      <descant-feature-picker></descant-feature-picker>`;
  }

  /** The same buttons with a take and without, so that the one that was pressed keeps the focus. */
  #sources(): TemplateResult {
    const desk = this.session;
    const { take, capture, opening } = desk;
    const idle = capture.state === "idle";
    const about = take
      ? `${take.name}, ${clockOf(secondsOf(take.sound))}, ${take.sound.sampleRate / 1000}\u00a0kHz`
      : "Stretch it, swing it, turn it round, or give it another tune.";
    return html`<div class="sources ${take ? "" : "screen"}">
      ${take ? nothing : html`<h2>Drop a recording here</h2>`}
      <div class="row" id="take">
        ${fileButton("Choose a file", (file) => desk.takeFile(file))}
        <button aria-pressed=${!idle} @click=${() => (idle ? desk.record() : capture.stop())}>${idle ? "Record a take" : "Stop recording"}</button>
        <button class=${take ? nothing : "primary"} @click=${() => desk.takeDemo()}>Demo singer</button>
        ${captureStatus(capture)}
        <p class="hint quiet" role="status">${opening ? `Opening ${opening}…` : idle ? about : nothing}</p>
      </div>
    </div>`;
  }
}

customElements.define("descant-edit", EditView);
