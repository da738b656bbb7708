/** One line on a terminal, once the work has turned out to be long. Anywhere else it prints nothing. */
import { writeSync } from "node:fs";

const PATIENCE_MS = 400;
const INTERVAL_MS = 100;
const ERASE = "\r\x1b[K";

let shown = false;

/** At once, since the work may hold the thread for a long time. */
const print = (text: string): void => void writeSync(process.stderr.fd, text);

export function clearProgress(): void {
  if (shown) print(ERASE);
  shown = false;
}

export function startProgress(): (text: string) => void {
  let due = performance.now() + PATIENCE_MS;
  return (text) => {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + INTERVAL_MS;
    shown = true;
    print(`${ERASE}descant: ${text}`);
  };
}

export const percent = (share: number): string => `${Math.floor(100 * share)} %`;
