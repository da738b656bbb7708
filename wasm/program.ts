/** Turns a checked patch into the numbers that program.c reads. */
import type { ParamInfo } from "./catalog-types.ts";
import { runningOrder } from "./check-mapping.ts";
import type { Program } from "./commands.ts";
import { dataNumbers } from "./effect-data.ts";
import { catalog } from "./generated/catalog.ts";
import { mappingNumbers } from "./map-program.ts";
import { type CheckedEffect, type CheckedPatch, OSCILLATORS, type ParamValue } from "./patch.ts";
import { infoOf, keyOf, mappingId } from "./paths.ts";

export function numberFor(param: ParamInfo, value: ParamValue = param.default): number {
  return "choices" in param ? param.choices.indexOf(String(value)) : Number(value);
}

function numbersFor(params: readonly ParamInfo[], given: Record<string, ParamValue>): number[] {
  return params.map((param) => numberFor(param, given[param.id]));
}

const valuesOf = (effect: CheckedEffect): number[] => numbersFor(infoOf(effect).params, effect.params);
const counted = (numbers: number[]): number[] => [numbers.length, ...numbers];

function packed(parts: readonly ArrayLike<number>[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function mapNumbers(patch: CheckedPatch, order: readonly number[]): number[] {
  const { blend, effects, mappings } = patch;
  const sourceCount = mappings.reduce((count, { from }) => count + from.length, 0);
  return [
    [(blend?.gesture ?? 0) - 1, effects.length, mappings.length, sourceCount],
    mappingNumbers(patch, order),
    blend ? mappingNumbers(blend.patch, order) : [],
    blend?.patch.effects.flatMap((effect) => counted(valuesOf(effect))) ?? [],
  ].flat();
}

export function compile(patch: CheckedPatch): Program {
  const seed = patch.seed ?? 1;
  const chain: ArrayLike<number>[] = [[patch.effects.length]];
  const shape: unknown[] = [seed];
  const effects = patch.effects.map((effect) => {
    const info = infoOf(effect);
    const values = valuesOf(effect);
    const bypass = effect.bypass ?? false;
    chain.push(
      [catalog.effects.indexOf(info), Number(bypass)],
      counted(values),
      ...dataNumbers(effect, info).flatMap((numbers) => [[numbers.length], numbers]),
    );
    shape.push(
      effect.data,
      keyOf(effect),
      values.filter((_, index) => info.params[index]?.fixed),
    );
    return { key: keyOf(effect), bypass, values };
  });
  const order = runningOrder(patch);
  return {
    shape: JSON.stringify(shape),
    seed,
    oscillator: OSCILLATORS.indexOf(patch.oscillator ?? "off"),
    chain: packed(chain),
    map: Float32Array.from(mapNumbers(patch, order)),
    mappings: order.map((index) => mappingId(patch.mappings[index] ?? {}, index)),
    analysis: numbersFor(catalog.analysis, patch.analysis),
    effects,
  };
}
