/** What the page and the drop-in elements both show above a view. */
import { css, html, nothing, type TemplateResult } from "lit";
import type { Session } from "../audio/session.ts";
import "./notice-list.ts";
import { troubleStyles } from "../ui/styles.ts";

export const sessionBarStyles = [
  troubleStyles,
  css`
    #panic {
      padding: 0 clamp(0.5rem, 2vw, 0.9rem);
      border-color: var(--danger);
      color: var(--danger);
      font-weight: 600;
    }
  `,
];

export const panicButton = (session: Session): TemplateResult =>
  html`<button id="panic" title="Silences every voice and echo at once, and lets go of all keys" @click=${() => session.panic()}>Panic</button>`;

export const messages = (session: Session): TemplateResult =>
  html`<p class="trouble" role="alert">${session.trouble || nothing}</p>
    <descant-notice-list .session=${session.notices}></descant-notice-list>`;
