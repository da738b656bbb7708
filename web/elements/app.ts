import { css, html, nothing, type TemplateResult } from "lit";
import { Session } from "../audio/session.ts";
import "./harmonizer.ts";
import { SessionElement } from "./session-element.ts";
import { controlStyles } from "./styles.ts";

const LAB = "#lab";

/** The page: one session, seen as a singer sees it or in the Lab. */
export class App extends SessionElement {
  static override styles = [
    controlStyles,
    css`
      a {
        padding: 0.5rem 1.1rem;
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
      nav {
        flex: 1;
      }
      #panic {
        border-color: var(--danger);
        color: var(--danger);
        font-weight: 600;
      }
      .trouble {
        margin-top: 0.25rem;
        padding: 0.75rem 1rem;
        border-radius: 0.75rem;
        background: light-dark(#fde7e4, #47201f);
        overflow-wrap: anywhere;
      }
      .trouble:empty {
        position: absolute;
        padding: 0;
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
    addEventListener("hashchange", () => this.requestUpdate(), { signal });
    navigator.mediaDevices?.addEventListener("devicechange", () => this.session.refreshMicrophones(), { signal });
    document.addEventListener("dragover", (event) => event.preventDefault(), { signal });
    document.addEventListener("drop", (event) => this.#drop(event), { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening.abort();
    this.session.stop();
  }

  override render(): TemplateResult {
    const { session } = this;
    const inLab = location.hash === LAB;
    return html`<div class="bar">
        <div class="row">
          <nav class="row" aria-label="Views">
            <a href="#sing" aria-current=${inLab ? nothing : "page"}>Sing</a>
            <a href=${LAB} aria-current=${inLab ? "page" : nothing}>Lab</a>
          </nav>
          <button id="panic" title="Silences every voice and echo at once, and lets go of all keys" @click=${() => session.panic()}>Panic</button>
        </div>
        <p class="trouble" role="alert">${session.trouble || nothing}</p>
      </div>
      ${inLab ? this.#lab() : html`<descant-harmonizer .session=${session}></descant-harmonizer>`}`;
  }

  /** Loaded when it is first opened, so that a singer does not wait for it. */
  #lab(): TemplateResult | typeof nothing {
    if (customElements.get("descant-lab")) return html`<descant-lab .session=${this.session}></descant-lab>`;
    const failed = "The Lab could not be loaded. Reload the page and try again.";
    if (this.session.trouble !== failed)
      import("../lab/lab.ts").then(
        () => this.requestUpdate(),
        () => this.session.tell(failed),
      );
    return nothing;
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    event.preventDefault();
    if (file && !this.session.obstacle) void this.session.main.playFile(file);
  }
}

customElements.define("descant-app", App);
