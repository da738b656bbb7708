import { css } from "lit";
import { controlStyles } from "../ui/styles.ts";

const panelStyles = css`
  .panel {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6rem;
    padding: 0.75rem 1rem 1rem;
    border-radius: 1rem;
    background: var(--panel);
  }
  h2,
  h3 {
    flex: 1;
    margin: 0;
    font-size: 1rem;
  }
  button,
  select,
  input[type="number"] {
    min-height: 2.1rem;
    max-width: 100%;
    padding: 0 0.6rem;
    border-radius: 0.5rem;
    font-size: 0.875rem;
  }
  input[type="number"] {
    width: 5.25rem;
    border: 1px solid var(--edge);
    background: var(--raised);
    color: inherit;
    font-family: inherit;
  }
  input {
    accent-color: var(--accent);
  }
  .fields {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.4rem 0.6rem;
  }
  .field {
    display: grid;
    grid-template-columns: minmax(0, auto);
    gap: 0.1rem;
    font-size: 0.875rem;
  }
  .check {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    min-height: 2.1rem;
    font-size: 0.875rem;
  }
  .live {
    color: var(--live);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  summary {
    padding: 0.25rem 0;
    color: var(--quiet);
    font-size: 0.875rem;
    cursor: pointer;
  }
`;

export const curveStyles = css`
  svg {
    display: block;
    border-radius: 0.6rem;
    background: var(--raised);
  }
  .drawn {
    cursor: crosshair;
    touch-action: none;
  }
  polyline,
  path {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.8;
  }
  path {
    stroke: var(--edge);
    stroke-width: 0.5;
  }
  .handle {
    fill: var(--panel);
    stroke: var(--accent);
    stroke-width: 1.5;
  }
`;

export const labStyles = [controlStyles, panelStyles];
