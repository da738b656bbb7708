import { css, html, nothing, type TemplateResult } from "lit";
import { Session } from "../audio/session.ts";
import { SessionElement } from "./session-element.ts";
import { controlStyles, troubleStyles } from "./styles.ts";
import { type FileTaker, presentView, VIEWS, type View } from "./views.ts";

/** The page: one session, and the view that the address names. */
export class App extends SessionElement {
  static override styles = [
    controlStyles,
    troubleStyles,
    css`
      a {
        padding: 0.5rem clamp(0.6rem, 3vw, 1.1rem);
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
        gap: 0 clamp(0rem, 3vw - 0.75rem, 0.5rem);
      }
      #panic {
        border-color: var(--danger);
        color: var(--danger);
        font-weight: 600;
      }
    `,
  ];

  #listening = new AbortController();

  constructor() {
    super();
    this.session = new Session();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    addEventListener("hashchange", () => this.#enter(presentView()), { signal });
    navigator.mediaDevices?.addEventListener("devicechange", () => this.session.refreshMicrophones(), { signal });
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
    const view = presentView();
    return html`<div class="bar">
        <div class="row">
          <nav class="row" aria-label="Views">
            ${VIEWS.map(({ hash, label }) => html`<a href=${hash} aria-current=${hash === view.hash ? "page" : nothing}>${label}</a>`)}
          </nav>
          <button id="panic" title="Silences every voice and echo at once, and lets go of all keys" @click=${() => session.panic()}>Panic</button>
        </div>
        <p class="trouble" role="alert">${session.trouble || nothing}</p>
      </div>
      ${customElements.get(view.tag) ? view.show(session) : nothing}`;
  }

  async #enter(view: View): Promise<void> {
    // Such a view has no button to stop the singer's sound, which would play over its own.
    if (view.hasOwnSound) this.session.stop();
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
    if (view.hasOwnSound) this.renderRoot.querySelector<Element & Partial<FileTaker>>(view.tag)?.takeFile?.(file);
    else if (!this.session.obstacle) void this.session.main.playFile(file);
  }
}

customElements.define("descant-app", App);
