import { css, html, nothing, type TemplateResult } from "lit";
import "../keep/patch-shelf.ts";
import type { PatchShelf } from "../keep/patch-shelf.ts";
import "../keep/record-button.ts";
import "../keep/take-shelf.ts";
import { messages, panicButton, sessionBarStyles } from "../stage/session-bar.ts";
import { SessionElement } from "../ui/session-element.ts";
import { controlStyles } from "../ui/styles.ts";
import { Studio } from "./studio.ts";
import { driveHistory, undoButtons, undoStyles } from "./undo.ts";
import { type FileTaker, presentView, VIEWS, type View } from "./views.ts";

/** The page: the view that the address names, and under it what is kept. */
export class App extends SessionElement {
  static override styles = [
    controlStyles,
    sessionBarStyles,
    undoStyles,
    css`
      a {
        padding: 0.5rem clamp(0.4rem, 4vw - 0.5rem, 1.1rem);
        border-bottom: 3px solid transparent;
        color: var(--quiet);
        font-weight: 600;
        text-decoration: none;
      }
      a[aria-current="page"] {
        border-color: var(--accent);
        color: inherit;
      }
      .bar {
        position: sticky;
        top: 0;
        z-index: 2;
        margin-bottom: 0.5rem;
        padding: 0.25rem 0;
        background: var(--page);
      }
      nav.row {
        flex: 1;
        flex-wrap: nowrap;
        gap: 0 clamp(0rem, 3vw - 0.75rem, 0.5rem);
      }
      .bar > .row {
        column-gap: clamp(0.25rem, 1vw, 0.5rem);
      }
      .kept {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 0.75rem;
        margin-top: 0.75rem;
      }
    `,
  ];

  readonly #studio = new Studio();
  #listening = new AbortController();

  constructor() {
    super();
    this.session = this.#studio.session;
    this.#studio.desk.history.addEventListener("change", () => this.requestUpdate());
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    addEventListener("hashchange", () => this.#enter(presentView()), { signal });
    addEventListener("beforeunload", (event) => this.#studio.takes.atRisk && event.preventDefault(), { signal });
    driveHistory(() => this.#studio.holder?.history, signal);
    document.addEventListener("dragover", (event) => event.preventDefault(), { signal });
    document.addEventListener("drop", (event) => this.#drop(event), { signal });
    void this.#enter(presentView());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening.abort();
    this.session.stop();
  }

  override render(): TemplateResult {
    const { session } = this;
    const { holder } = this.#studio;
    const view = presentView();
    return html`<div class="bar">
        <div class="row">
          <nav class="row" aria-label="Views">
            ${VIEWS.map(({ hash, label }) => html`<a href=${hash} aria-current=${hash === view.hash ? "page" : nothing}>${label}</a>`)}
          </nav>
          ${holder ? undoButtons(holder.history) : nothing} ${panicButton(session)}
        </div>
        ${messages(session)}
      </div>
      ${customElements.get(view.tag) ? html`${view.show(this.#studio)}${this.#kept()}` : nothing}`;
  }

  #kept(): TemplateResult | typeof nothing {
    const studio = this.#studio;
    const { holder, session, recorder, takes, patches } = studio;
    if (!holder) return nothing;
    return html`<div class="kept">
      ${holder === session ? html`<descant-record-button .session=${recorder} ?possible=${session.node !== undefined}></descant-record-button>` : nothing}
      <descant-take-shelf .session=${takes} .studio=${studio}></descant-take-shelf>
      <descant-patch-shelf .session=${patches} .studio=${studio} .patch=${holder.patch}></descant-patch-shelf>
    </div>`;
  }

  async #enter(view: View): Promise<void> {
    // Such a view has no button to stop the singer's sound, which would play over its own.
    if (view.hasOwnSound) this.session.stop();
    void this.#studio.followLink();
    this.requestUpdate();
    await view
      .load?.()
      .catch(() => this.session.tell(`The ${view.label} view could not be loaded. Reload the page and try again.`));
    this.requestUpdate();
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    const view = presentView();
    event.preventDefault();
    if (!file) return;
    const shelf = this.renderRoot.querySelector<PatchShelf>("descant-patch-shelf");
    if (shelf && /\.json$/i.test(file.name)) void shelf.import(file);
    else if (view.hasOwnSound) this.renderRoot.querySelector<Element & Partial<FileTaker>>(view.tag)?.takeFile?.(file);
    else if (!this.session.obstacle) void this.session.main.playFile(file);
  }
}

customElements.define("descant-app", App);
