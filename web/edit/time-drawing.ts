/** The strips between the lanes of the timeline. */
import type { Sheet } from "../ui/sheet.ts";
import { INK } from "./styles.ts";
import { marksIn, type Span, shareIn } from "./time-axis.ts";
import { backThrough, type TimeMap } from "./time-maps.ts";

const MARK_PIXELS = 64;
const LINK_PIXELS = 12;

export function drawRuler({ pen, width, height }: Sheet, span: Span): void {
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "middle", fillStyle: INK.text });
  for (const mark of marksIn(span, width / MARK_PIXELS)) {
    const x = Math.round(width * shareIn(span, mark));
    pen.fillRect(x, 0, 1, height / 2);
    if (x + pen.measureText(`${mark} s`).width + 4 < width) pen.fillText(`${mark} s`, x + 4, height / 2);
  }
}

/** Threads from evenly spaced moments of the result, below, to where each came from, above. */
export function drawLinks(
  { pen, width, height }: Sheet,
  span: Span,
  maps: readonly TimeMap[],
  resultSeconds: number,
): void {
  pen.beginPath();
  for (const output of marksIn(span, width / LINK_PIXELS)) {
    if (output > resultSeconds) break;
    const [top, bottom] = [width * shareIn(span, backThrough(maps, output)), width * shareIn(span, output)];
    pen.moveTo(top, 0);
    pen.bezierCurveTo(top, height / 2, bottom, height / 2, bottom, height);
  }
  Object.assign(pen, { strokeStyle: INK.link }).stroke();
}
