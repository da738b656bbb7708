import { html, type TemplateResult } from "lit";
import type { Session } from "../audio/session.ts";
import "../lab/lab.ts";
import { DropIn } from "./drop-in.ts";

customElements.define(
  "descant-lab",
  class extends DropIn {
    protected override view(session: Session): TemplateResult {
      return html`<descant-lab-view .session=${session}></descant-lab-view>`;
    }
  },
);
