import { css, html, type TemplateResult } from "lit";
import type { Studio } from "../app/studio.ts";
import type { Observed } from "../patch/patch-holder.ts";
import { SessionElement } from "../ui/session-element.ts";
import { controlStyles } from "../ui/styles.ts";

/** A panel that lists what is kept. */
export class ShelfElement<Held extends Observed> extends SessionElement<Held> {
  static override properties = { studio: { attribute: false } };
  static override styles = [
    controlStyles,
    css`
      .panel {
        padding: 0.25rem 1rem;
        border-radius: 1rem;
        background: var(--panel);
      }
      .panel > :not(summary) {
        margin-block: 0.5rem;
      }
      summary {
        padding: 0.6rem 0;
        cursor: pointer;
      }
      h2,
      .panel > summary {
        font-size: 1rem;
        font-weight: 600;
      }
      ul {
        margin: 0;
        padding: 0;
        list-style: none;
      }
      li {
        padding: 0.5rem 0;
        border-top: 1px solid var(--edge);
      }
      li button {
        min-height: 2.25rem;
        padding: 0 0.6rem;
        font-size: 0.875rem;
      }
      .name {
        flex: 1 1 11rem;
        min-width: 0;
        overflow-wrap: anywhere;
      }
      button.sure {
        border-color: var(--danger);
        color: var(--danger);
      }
    `,
  ];

  declare studio: Studio;
  #doomed: string | undefined;

  /** It takes a second press, since undo does not bring the thing back. */
  protected deleteButton(id: string, name: string, remove: () => Promise<void>): TemplateResult {
    const sure = id === this.#doomed;
    const text = sure ? "Delete for good" : "Delete";
    const doom = (doomed: string | undefined): void => {
      this.#doomed = doomed;
      this.requestUpdate();
    };
    const press = async (): Promise<void> => {
      if (!sure) return doom(id);
      this.renderRoot.querySelector<HTMLElement>("summary, h2")?.focus();
      await remove();
    };
    return html`<button class=${sure ? "sure" : ""} aria-label="${text}: ${name}" @click=${press} @blur=${() => doom(undefined)}>${text}</button>`;
  }
}
