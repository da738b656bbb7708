import { css } from "lit";

export const SUNG_COLOUR = "#ffffff";
const VOICE_COLOURS = ["#ffb454", "#5ccfe6", "#c9a0ff", "#87d96c", "#ff8a9e", "#f2e56b", "#7fa8ff", "#5fe0b7"];

/** `index` counts from 0. */
export const voiceColour = (index: number): string => VOICE_COLOURS[index % VOICE_COLOURS.length] ?? SUNG_COLOUR;

/** The colours and sizes, set once by the page or a drop-in element. What is `--lit` is amber in both themes. */
export const themeStyles = css`
  :host {
    --page: light-dark(#ebe8e1, #0c0d12);
    --panel: light-dark(#fbfaf7, #1a1c26);
    --raised: light-dark(#edeae3, #272a39);
    --edge: light-dark(#cfcbc1, #3c4054);
    --ink: light-dark(#1b1c22, #ecebf0);
    --quiet: light-dark(#55576a, #a9abbe);
    --accent: light-dark(#a85200, #ffb454);
    --lit: #ffb454;
    --on-lit: #1b1200;
    --live: light-dark(#00708a, #5ccfe6);
    --danger: light-dark(#b3261e, #ff8a80);
    /* The least height of a control where many stand together. */
    --dense: 2.125rem;
    container-type: inline-size;
    color: var(--ink);
  }
  @media (any-pointer: coarse) {
    :host {
      --dense: 2.75rem;
    }
  }
`;

export const controlStyles = css`
  :host {
    display: block;
  }
  *,
  ::before,
  ::after {
    box-sizing: border-box;
  }
  button,
  select {
    min-width: 2.75rem;
    min-height: 2.75rem;
    padding: 0 0.9rem;
    border: 1px solid transparent;
    border-radius: 0.65rem;
    background: var(--raised);
    color: inherit;
    font: inherit;
    font-size: 0.875rem;
    cursor: pointer;
    touch-action: manipulation;
  }
  select {
    padding: 0 0.4rem;
    text-overflow: ellipsis;
  }
  button:has(> .icon) {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.45rem;
  }
  button.bare {
    padding: 0;
    background: none;
  }
  @media (hover: hover) {
    :is(button, select):hover:enabled {
      border-color: var(--accent);
    }
  }
  button:disabled,
  button[aria-disabled="true"] {
    opacity: 0.45;
    cursor: default;
  }
  button[aria-pressed="true"],
  button.primary,
  select.chosen {
    border-color: var(--accent);
    background: var(--lit);
    color: var(--on-lit);
  }
  option {
    background: var(--panel);
    color: var(--ink);
  }
  :focus-visible {
    outline: 2px solid var(--ink);
    outline-offset: 2px;
  }
  .icon {
    flex: none;
    width: 1.25em;
    min-width: 1.125rem;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.7;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }
  .segments {
    display: flex;
    border-radius: 0.65rem;
    background: var(--raised);
  }
  .panel {
    border-radius: 1rem;
    background: var(--panel);
  }
  .switch {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    min-height: 2.75rem;
    font-size: 0.875rem;
    cursor: pointer;
  }
  /* Drawn within a box that is large enough for a finger. */
  input[role="switch"] {
    display: grid;
    flex: none;
    align-items: center;
    width: 2.75rem;
    height: 2.75rem;
    margin: 0;
    border-radius: 0.65rem;
    appearance: none;
    cursor: pointer;
  }
  input[role="switch"]::before {
    height: 1.5rem;
    border: 1px solid var(--quiet);
    border-radius: 1rem;
    background: radial-gradient(circle closest-side, var(--knob, var(--quiet)) 70%, transparent 76%) left / 1.4rem
      no-repeat var(--raised);
    content: "";
    transition: background-position 0.12s;
  }
  input[role="switch"]:checked::before {
    --knob: var(--on-lit);
    border-color: var(--accent);
    background-color: var(--lit);
    background-position: right;
  }
  summary {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    min-height: 2.75rem;
    border-radius: 0.65rem;
    font-size: 0.875rem;
    list-style: none;
    cursor: pointer;
  }
  summary::-webkit-details-marker {
    display: none;
  }
  summary::before {
    flex: none;
    width: 0.45rem;
    height: 0.45rem;
    margin: 0 0.15rem;
    border: solid var(--quiet);
    border-width: 0 2px 2px 0;
    content: "";
    rotate: -45deg;
    transition: rotate 0.12s;
  }
  [open] > summary::before {
    rotate: 45deg;
  }
  .quiet {
    color: var(--quiet);
    font-size: 0.8125rem;
  }
  .caption {
    color: var(--quiet);
    font-size: 0.6875rem;
    font-weight: 600;
    letter-spacing: 0.06em;
    text-transform: uppercase;
  }
  p,
  h1,
  h2,
  h3 {
    margin: 0;
  }
  @media (forced-colors: active) {
    input[role="switch"] {
      appearance: auto;
    }
    input[role="switch"]::before {
      content: none;
    }
    button[aria-pressed="true"] {
      border: 3px solid Highlight;
    }
  }
  @media (prefers-reduced-motion: reduce) {
    *,
    ::before,
    ::after {
      animation: none !important;
      transition: none !important;
    }
  }
`;

/** For words that give way to their icon, and stay for a screen reader. */
export const unseen = css`
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
  clip-path: inset(50%);
  white-space: nowrap;
`;

export const stackStyles = css`
  :host {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.75rem;
  }
`;

/** From this width the presets stand beside a view's pictures. */
export const WIDE = css`(width >= 62rem)`;
export const PRESETS_WIDTH = css`19rem`;

export const troubleStyles = css`
  .trouble {
    margin-top: 0.25rem;
    padding: 0.75rem 1rem;
    border-radius: 0.75rem;
    background: light-dark(#fbdcd7, #47201f);
    font-size: 0.875rem;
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
    color: var(--ink);
    color-scheme: dark;
  }
`;

/** A screen that is still empty, with the one thing to do first and the other ways in under it. */
export const welcomeStyles = css`
  .welcome {
    display: grid;
    align-content: center;
    justify-items: center;
    gap: clamp(0.6rem, 2cqw, 1.1rem);
    padding: 1.25rem 0.75rem 0.75rem;
    background: radial-gradient(70% 90% at 50% 115%, #ffb4542b, #c9a0ff14 55%, transparent) #14161f;
    text-align: center;
  }
  .welcome h2 {
    font-size: clamp(1.25rem, 3cqw, 2.1rem);
    letter-spacing: -0.02em;
    line-height: 1.15;
    text-wrap: balance;
  }
  .welcome p {
    max-width: 27rem;
  }
  .welcome .primary {
    min-height: 3.75rem;
    padding: 0 2.25rem;
    border-radius: 2rem;
    box-shadow: 0 0 2.5rem #ffb45440;
    font-size: 1.2rem;
    font-weight: 600;
  }
  .welcome .row {
    justify-content: center;
    gap: 0 0.25rem;
  }
  .welcome button:not(.primary, [aria-pressed="true"]) {
    min-height: 2.75rem;
    padding: 0 0.6rem;
    background: none;
  }
`;

/** For fields in which notes are typed. */
export const noteFieldStyles = css`
  input {
    min-height: var(--dense);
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
