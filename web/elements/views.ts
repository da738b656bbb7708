import { html, type TemplateResult } from "lit";
import type { Session } from "../audio/session.ts";
import "./harmonizer.ts";

export interface View {
  hash: string;
  label: string;
  tag: string;
  /** Defines its element when it is first opened, so that a singer does not wait for it. */
  load?(): Promise<unknown>;
  show(session: Session): TemplateResult;
  /** It plays sounds of its own in place of the session's, and its element is a `FileTaker`. */
  hasOwnSound?: true;
}

export interface FileTaker {
  /** Is given a file that was dropped on the page. */
  takeFile(file: File): void;
}

const SING: View = {
  hash: "#sing",
  label: "Sing",
  tag: "descant-harmonizer",
  show: (session) => html`<descant-harmonizer .session=${session}></descant-harmonizer>`,
};

export const VIEWS: View[] = [
  SING,
  {
    hash: "#lab",
    label: "Lab",
    tag: "descant-lab",
    load: () => import("../lab/lab.ts"),
    show: (session) => html`<descant-lab .session=${session}></descant-lab>`,
  },
  {
    hash: "#edit",
    label: "Edit",
    tag: "descant-edit",
    load: () => import("../edit/edit-view.ts"),
    show: (session) => html`<descant-edit .page=${session}></descant-edit>`,
    hasOwnSound: true,
  },
  {
    hash: "#play",
    label: "Play",
    tag: "descant-play",
    load: () => import("../play/play-view.ts"),
    show: (session) => html`<descant-play .page=${session}></descant-play>`,
    hasOwnSound: true,
  },
];

export const presentView = (): View => VIEWS.find(({ hash }) => hash === location.hash) ?? SING;
