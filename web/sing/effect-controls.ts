import { catalog, type Effect, presets } from "descant";
import { html, nothing, type TemplateResult } from "lit";
import type { Session } from "../audio/session.ts";
import { idOf, paramOf } from "../patch/harmony-patch.ts";
import { paramGrid } from "./param-grid.ts";

/** The catalog lists the main parameters first, and this many fill a row. */
const MAIN_COUNT = 7;

/** The controls of an effect that has no key. Curves and mapped controls are left to the Lab. */
export function effectControls(session: Session, effect: Effect): TemplateResult {
  const info = catalog.effects.find(({ id }) => id === effect.type);
  const params = info?.params ?? [];
  const isMapped = (id: string) => session.patch.mappings?.some(({ to }) => to === `${idOf(effect)}.${id}`);
  const ids = params.filter(({ id, member }) => !member && id !== "points" && !isMapped(id)).map(({ id }) => id);
  // Whatever the preset sets is what makes its sound, so it is never folded away.
  const preset =
    (session.preset && presets[session.preset].effects?.find(({ type }) => type === effect.type)?.params) ?? {};
  const main = ids.filter((id, index) => index < MAIN_COUNT || id in preset);
  const rest = ids.filter((id) => !main.includes(id));
  const drawn = params.some(({ id }) => id === "points") && paramOf(effect, "points") !== 0;
  const inLab = drawn ? "Its curve is drawn" : params.some(({ id }) => isMapped(id)) && "Its mapped controls are";
  return html`<p class="quiet"><b>${info?.label}.</b> ${info?.help} ${inLab ? `${inLab} in the Lab.` : nothing}</p>
    ${paramGrid(session, effect, main)}
    ${rest.length > 0 ? html`<details><summary>More controls</summary>${paramGrid(session, effect, rest)}</details>` : nothing}`;
}
