import { html, type TemplateResult } from "lit";
import { SessionElement } from "../ui/session-element.ts";
import { controlStyles } from "../ui/styles.ts";
import type { TakeRecorder } from "./take-recorder.ts";

export class RecordButton extends SessionElement<TakeRecorder> {
  static override properties = { possible: { type: Boolean } };
  static override styles = controlStyles;

  declare possible: boolean;

  override render(): TemplateResult {
    const recorder = this.session;
    const { recording, seconds } = recorder;
    const clock = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
    return html`<div class="row">
      <button aria-pressed=${recording} ?disabled=${!this.possible && !recording} @click=${() => recorder.record(!recording)}>Record sound</button>
      <p class="quiet" role="timer">${recording ? `Recording: ${clock}` : "Keeps a take, dry and wet, in this browser."}</p>
    </div>`;
  }
}

customElements.define("descant-record-button", RecordButton);
