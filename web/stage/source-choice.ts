import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Input } from "../audio/input.ts";
import { filePicker, openFilePicker } from "../ui/pick-file.ts";
import { SessionElement } from "../ui/session-element.ts";
import { controlStyles } from "../ui/styles.ts";

export const WAITING = "Waiting for the microphone. If the browser asks, choose Allow.";

/** Chooses what plays into one of the session's inputs. */
export class SourceChoice extends SessionElement {
  static override properties = { input: { attribute: false }, label: {} };
  static override styles = [
    controlStyles,
    css`
      select,
      .status {
        flex: 1 1 9rem;
        min-width: 0;
        overflow: hidden;
        text-overflow: ellipsis;
      }
    `,
  ];

  declare input: Input;
  declare label: string;

  override render(): TemplateResult {
    const { input } = this;
    return html`<div class="row" role="group" aria-label=${this.label}>
      <button aria-pressed=${input.playing === "microphone"} @click=${() => input.playing === "microphone" || input.playMicrophone()}>Microphone</button>
      <button aria-pressed=${input.playing === "file"} @click=${() => openFilePicker(this.renderRoot)}>File</button>
      <button aria-pressed=${input.playing === "singer"} @click=${() => input.playSinger()}>Demo</button>
      ${input === this.session.main ? html`<button aria-pressed=${input.playing === "keys"} @click=${() => input.playKeys()}>Keys</button>` : nothing}
      ${input.playing === "microphone" ? this.#devices() : nothing}
      <p class="status quiet" role="status">${this.#status()}</p>
      ${filePicker((file) => input.playFile(file))}
    </div>`;
  }

  #status(): string {
    const { input, session } = this;
    if (input.opening === "microphone") return WAITING;
    if (input.playing === "file") return input.fileName;
    if (input.playing === "singer") return "A synthetic singer. Put on headphones before you use the microphone.";
    if (input.playing === "keys") return "An oscillator sings the last key that you strike.";
    if (input !== session.main || !input.playing) return "";
    return `Use headphones. Device delay ${Math.round(1000 * session.roundTripSeconds)} ms.`;
  }

  #devices(): TemplateResult {
    const { input } = this;
    return html`<select aria-label="Microphone device" @change=${(event: Event) => input.playMicrophone((event.target as HTMLSelectElement).value)}>
      ${this.session.microphones.map(
        ({ deviceId, label }, index) =>
          html`<option value=${deviceId} .selected=${live(deviceId === input.source?.deviceId)}>${label || `Microphone ${index + 1}`}</option>`,
      )}
    </select>`;
  }
}

customElements.define("descant-source-choice", SourceChoice);
