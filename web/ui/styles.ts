import { css } from "lit";

export const SUNG_COLOUR = "#ffffff";
const VOICE_COLOURS = ["#ffb454", "#5ccfe6", "#c9a0ff", "#87d96c", "#ff8a9e", "#f2e56b", "#7fa8ff", "#5fe0b7"];

/** `index` counts from 0. */
export const voiceColour = (index: number): string => VOICE_COLOURS[index % VOICE_COLOURS.length] ?? SUNG_COLOUR;

export const controlStyles = css`
  :host {
    --live: light-dark(#00708a, #5ccfe6);
    --panel: light-dark(#ffffff, #181a23);
    --raised: light-dark(#f1efea, #242735);
    --edge: light-dark(#c9c6bf, #414559);
    --quiet: light-dark(#55576a, #a9abbe);
    --accent: light-dark(#9a4d00, #ffb454);
    --on-accent: light-dark(#ffffff, #1b1200);
    --danger: light-dark(#b3261e, #ff8a80);
    display: block;
  }
  * {
    box-sizing: border-box;
  }
  button,
  select {
    min-height: 2.75rem;
    padding: 0 0.9rem;
    border: 1px solid var(--edge);
    border-radius: 0.6rem;
    background: var(--raised);
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  button:hover:enabled {
    border-color: var(--accent);
  }
  button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  button[aria-pressed="true"],
  button.primary {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  .switch {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    min-height: 2.75rem;
    cursor: pointer;
  }
  input[role="switch"] {
    flex: none;
    width: 2.75rem;
    height: 1.5rem;
    margin: 0;
    border: 1px solid var(--quiet);
    border-radius: 1rem;
    background: radial-gradient(circle closest-side, var(--knob, var(--quiet)) 70%, transparent 76%) left / 1.4rem
      no-repeat var(--raised);
    appearance: none;
    cursor: pointer;
  }
  input[role="switch"]:checked {
    --knob: var(--on-accent);
    border-color: var(--accent);
    background-color: var(--accent);
    background-position: right;
  }
  @media (forced-colors: active) {
    input[role="switch"] {
      appearance: auto;
    }
  }
  .quiet {
    color: var(--quiet);
    font-size: 0.875rem;
  }
  p {
    margin: 0;
  }
`;

export const stackStyles = css`
  :host {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.75rem;
  }
`;

export const troubleStyles = css`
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
`;

/** Pictures of sound are dark in both themes. */
export const screenStyles = css`
  .screen {
    position: relative;
    overflow: hidden;
    border-radius: 1rem;
    background: #14161f;
    color: #ecebf0;
    color-scheme: dark;
  }
`;

/** For fields in which notes are typed. */
export const noteFieldStyles = css`
  input {
    min-height: 2.5rem;
    padding: 0 0.6rem;
    border: 1px solid var(--edge);
    border-radius: 0.5rem;
    background: var(--raised);
    color: inherit;
    font: inherit;
    word-spacing: 0.4em;
  }
  input[aria-invalid="true"] {
    border: 2px solid var(--danger);
  }
`;
