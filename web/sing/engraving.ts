/** Draws a score with VexFlow. This entry of it carries its fonts, so none is fetched from elsewhere. */
import { Accidental, Formatter, type RenderContext, Renderer, Stave, StaveNote, Voice } from "vexflow/bravura";
import type { Score, Staff } from "../music/score.ts";
import { type SpeltNote, spell } from "../music/spelling.ts";

const WIDEST = 210;
/** A staff needs this for its clef and its chord, and more for each sign of its key. */
const [NARROWEST, SIGN_WIDTH] = [115, 11];
const HEIGHT = 270;
const STAVES = [
  { part: "sung", label: "You", top: 5 },
  { part: "harmony", label: "Harmony", top: 130 },
] as const;
/** Above the top of a treble clef. */
const LABEL_DROP = 16;
const INK = { fillStyle: "currentColor", strokeStyle: "currentColor" };

/** VexFlow measures its glyphs once, so it must not draw before its font is there. */
export const ready = document.fonts.load("30pt Bravura", "\uE050");

const ascii = ({ letter, sharps }: SpeltNote): string => letter + (sharps < 0 ? "b" : "#").repeat(Math.abs(sharps));

function drawStaff(
  context: RenderContext,
  { clef, notes }: Staff,
  signature: string,
  top: number,
  width: number,
): void {
  const stave = new Stave(0, top, width - 1).addClef(clef).addKeySignature(signature);
  stave.setDefaultLedgerLineStyle({ ...INK, lineWidth: 1 });
  stave.setContext(context).draw();
  if (notes.length === 0) return;
  const keys = notes.map((note) => `${ascii(note)}/${note.octave}`);
  const voice = new Voice().addTickable(new StaveNote({ clef, keys, duration: "w", alignCenter: true }));
  Accidental.applyAccidentals([voice], signature);
  new Formatter().joinVoices([voice]).formatToStave([voice], stave);
  voice.draw(context, stave);
}

export function engrave(sheet: HTMLDivElement, score: Score): void {
  const width = Math.max(Math.min(sheet.clientWidth, WIDEST), NARROWEST + SIGN_WIDTH * Math.abs(score.key.signature));
  sheet.replaceChildren();
  const context = new Renderer(sheet, Renderer.Backends.SVG).resize(width, HEIGHT).getContext();
  context.setFillStyle(INK.fillStyle).setStrokeStyle(INK.strokeStyle);
  // VexFlow knows a signature by its major key, whose place on the line of fifths is its number of sharps.
  const signature = ascii(spell(0, score.key.signature));
  for (const { part, label, top } of STAVES) {
    context.setFont("system-ui, sans-serif", "12px").fillText(label, 0, top + LABEL_DROP);
    drawStaff(context, score[part], signature, top, width);
  }
  const picture = sheet.querySelector("svg");
  picture?.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
  picture?.removeAttribute("style");
}
