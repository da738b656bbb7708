import { css, html, nothing, type TemplateResult } from "lit";
import { SessionElement } from "../ui/session-element.ts";
import "./source-choice.ts";
import { controlStyles } from "../ui/styles.ts";

/** Chooses the second sound, which the engine listens to but does not play. */
export class SidechainChoice extends SessionElement {
  static override styles = [
    controlStyles,
    css`
      descant-source-choice {
        flex: 1 1 20rem;
        min-width: 0;
      }
    `,
  ];

  override render(): TemplateResult {
    const { session } = this;
    const { sidechain } = session;
    const monitor = html`<label class="switch">
      <input id="monitor" type="checkbox" role="switch" .checked=${sidechain.monitored} @change=${() => sidechain.monitor(!sidechain.monitored)} />Hear it
    </label>`;
    return html`<div class="row">
      <button aria-pressed=${!sidechain.playing} @click=${() => sidechain.stop()}>No sidechain</button>
      ${session.obstacle ? nothing : html`<descant-source-choice label="Sidechain" .session=${session} .input=${sidechain}></descant-source-choice>`}
      ${sidechain.playing ? monitor : nothing}
    </div>`;
  }
}

customElements.define("descant-sidechain-choice", SidechainChoice);
