import type { PresetName } from "descant";
import { html, type TemplateResult } from "lit";
import { harmonizerOf, idOf, PARAMS, withParam } from "../harmony-patch.ts";
import "./harmony-controls.ts";
import type { ParamEvent } from "./param.ts";
import "./roll.ts";
import type { PitchRoll } from "./roll.ts";
import { SessionElement, type Watching } from "./session-element.ts";
import "./stage.ts";
import { controlStyles, stackStyles } from "./styles.ts";

const READING_SECONDS = 0.012;
const VOICES = [...new Set(PARAMS.flatMap(({ member }) => member ?? []))];

/** The singer's view: the pitch roll, and the harmonizer's controls. */
export class Harmonizer extends SessionElement {
  static override styles = [controlStyles, stackStyles];

  override render(): TemplateResult {
    const { session } = this;
    return html`<descant-stage .session=${session}><descant-roll></descant-roll></descant-stage>
      <descant-harmony-controls .patch=${session.patch} .preset=${session.preset}
        @preset=${({ detail }: CustomEvent<PresetName>) => session.choosePreset(detail)}
        @param=${({ detail }: ParamEvent) => session.load(withParam(session.patch, detail.id, detail.value))}
      ></descant-harmony-controls>`;
  }

  protected override watching(): Watching {
    const harmonizer = harmonizerOf(this.session.patch);
    const readouts = harmonizer
      ? ["note", ...VOICES.map((voice) => `voice${voice}.pitch`)].map((id) => `${idOf(harmonizer)}.${id}`)
      : [];
    const names = ["pitch", ...readouts];
    const hear: Watching["hear"] = (values) => {
      const [sungHz = 0, note = 0, ...voicesHz] = names.map((name) => Number(values[name]));
      this.renderRoot
        .querySelector<PitchRoll>("descant-roll")
        ?.add({ time: values.time, sungHz, note, voicesHz }, this.session.tonality);
    };
    return { names, interval: READING_SECONDS, hear };
  }
}

customElements.define("descant-harmonizer", Harmonizer);
