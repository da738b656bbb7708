import { html, type TemplateResult } from "lit";
import { harmonizerOf } from "../patch/harmony-patch.ts";
import { download } from "../ui/download.ts";
import { SessionElement } from "../ui/session-element.ts";
import { controlStyles } from "../ui/styles.ts";

/** Records the sung notes and the harmony, and saves them as a MIDI file. */
export class Recording extends SessionElement {
  static override styles = controlStyles;
  protected override readonly events = ["change", "take"];

  override render(): TemplateResult {
    const { recorder, node, patch } = this.session;
    const possible = recorder.recording || (node && harmonizerOf(patch));
    const toggle = () => (recorder.recording ? recorder.stop() : node && recorder.start(node));
    return html`<div class="row" role="group" aria-label="Recording">
      <button aria-pressed=${recorder.recording} ?disabled=${!possible} @click=${toggle}>Record notes</button>
      <button ?disabled=${recorder.count === 0} @click=${this.#save}>Save as MIDI</button>
      <p class="quiet">${this.#status()}</p>
    </div>`;
  }

  #status(): string {
    const { recorder, patch } = this.session;
    const notes = `${recorder.count} ${recorder.count === 1 ? "note" : "notes"}`;
    if (recorder.recording) return `Recording: ${notes}.`;
    if (recorder.count > 0) return `${notes} recorded. Recording again replaces them.`;
    return harmonizerOf(patch) ? "Keeps your tune and each voice as notes." : "Recording needs a preset with harmony.";
  }

  #save(): void {
    download(this.session.recorder.toFile(), "descant", "mid");
  }
}

customElements.define("descant-recording", Recording);
