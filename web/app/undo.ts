/** The buttons and keys for undo and redo, and what counts as one step. */
import { css, html, type TemplateResult } from "lit";
import type { History } from "../patch/history.ts";

export const undoStyles = css`
  .step {
    display: grid;
    place-items: center;
    width: clamp(2.1rem, 9vw, 2.75rem);
    padding: 0;
  }
  .step[aria-disabled="true"] {
    opacity: 0.5;
    cursor: default;
  }
  .step svg {
    width: 1.25rem;
    fill: none;
    stroke: currentColor;
    stroke-width: 2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  #redo svg {
    scale: -1 1;
  }
`;

/** They are never `disabled`, which would drop the keyboard's focus on the last step. */
export function undoButtons(history: History): TemplateResult {
  const button = (label: string, keys: string, possible: boolean, step: () => void) =>
    html`<button class="step" id=${label.toLowerCase()} aria-label=${label} title="${label} (${keys})" aria-disabled=${!possible} @click=${step}>
      <svg viewBox="0 0 20 20" aria-hidden="true"><path d="M7 3 3 7l4 4M3 7h9a5 5 0 0 1 0 10H8"></path></svg></button>`;
  return html`${button("Undo", "Ctrl+Z", history.canUndo, () => history.undo())}
    ${button("Redo", "Ctrl+Shift+Z", history.canRedo, () => history.redo())}`;
}

/** A field with text in it has an undo of its own. */
function isInText(event: Event): boolean {
  const [target] = event.composedPath();
  return target instanceof HTMLInputElement && ["text", "search"].includes(target.type);
}

/** From a press to its release is one step, be it a drag or a held arrow key. */
export function driveHistory(history: () => History | undefined, signal: AbortSignal): void {
  const options = { signal, capture: true };
  const keyDown = (event: KeyboardEvent): void => {
    if (!event.repeat) history()?.beginStroke();
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key) || isInText(event)) return;
    // Command-Y is the browser's own.
    if (key === "y" && event.metaKey) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) history()?.redo();
    else history()?.undo();
  };
  addEventListener("keydown", keyDown, options);
  addEventListener("pointerdown", () => history()?.beginStroke(), options);
  for (const type of ["pointerup", "pointercancel", "keyup"])
    addEventListener(type, () => history()?.endStroke(), options);
}
