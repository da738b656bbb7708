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
