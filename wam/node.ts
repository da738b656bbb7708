/** Makes a Descant node a WamNode as well. */
import type { WamEvent, WamNode, WamParameterData, WebAudioModule } from "@webaudiomodules/api/src/types.js";
import { GESTURE_NAMES } from "../wasm/commands.ts";
import { messageOf } from "../wasm/errors.ts";
import type { CheckedPatch, Patch } from "../wasm/patch.ts";
import type { DescantNode } from "../worklet/node.ts";
import type { FromWam, ToWam } from "./messages.ts";
import { type Parameter, parametersOf } from "./parameters.ts";

export type PluginNode = DescantNode & WamNode;

export interface PluginState {
  patch: Patch;
  gestures?: number[];
}

export function asPlugin(node: DescantNode, module: WebAudioModule): PluginNode {
  const gestures = GESTURE_NAMES.map(() => 0);
  const { groupId, moduleId, instanceId } = module;
  const tell = (type: string, detail: unknown): void => void node.dispatchEvent(new CustomEvent(type, { detail }));
  const send = (message: ToWam): void => node.port.postMessage(message);
  const current = (): Map<string, Parameter> => parametersOf(node.patch as CheckedPatch, gestures);
  const chosen = (ids: string[]): Parameter[] =>
    [...current().values()].filter(({ info }) => ids.length === 0 || ids.includes(info.id));
  /** Kept for automation, which comes too often to list the parameters for each event. */
  let known = current();

  /** An id that the patch does not have is passed over: a host's lanes outlast a change of patch. */
  function move({ id, value, normalized }: WamParameterData, time?: number): void {
    const parameter = known.get(id);
    if (!parameter) return;
    const setting = parameter.settingFor(normalized ? parameter.info.denormalize(value) : value);
    node.set(id, setting, time);
    if (GESTURE_NAMES.includes(id)) gestures[GESTURE_NAMES.indexOf(id)] = Number(setting);
  }

  function take(events: WamEvent[], playsMidi: boolean): void {
    for (const event of events) {
      if (event.type === "wam-midi" && playsMidi) node.midi(event.data.bytes, event.time);
      if (event.type === "wam-automation") move(event.data, event.time);
      tell(event.type, event);
    }
  }

  node.port.addEventListener("message", ({ data }: MessageEvent<FromWam>) => {
    try {
      if (data.type === "wamEvents") take(data.events, false);
      if (data.type === "wamClear") node.cancelScheduled();
    } catch (error) {
      node.dispatchEvent(new ErrorEvent("error", { message: messageOf(error) }));
    }
  });

  const { load } = node;
  const additions: Omit<WamNode, keyof AudioNode> & Pick<DescantNode, "load"> = {
    module,
    groupId,
    moduleId,
    instanceId,
    load(patch) {
      load(patch);
      known = current();
      tell("wam-info", { type: "wam-info", data: { instanceId } });
    },
    getParameterInfo: async (...ids) => Object.fromEntries(chosen(ids).map(({ info }) => [info.id, info])),
    getParameterValues: async (normalized = false, ...ids) =>
      Object.fromEntries(
        chosen(ids).map(({ info, value }) => [
          info.id,
          { id: info.id, value: normalized ? info.normalize(value) : value, normalized },
        ]),
      ),
    async setParameterValues(values) {
      for (const [id, data] of Object.entries(values)) move({ ...data, id });
      await node.settled();
    },
    getState: async (): Promise<PluginState> => ({ patch: node.patch, gestures: [...gestures] }),
    async setState(state: PluginState) {
      node.load(state?.patch);
      for (const [index, id] of GESTURE_NAMES.entries())
        move({ id, value: state.gestures?.[index] ?? 0, normalized: false });
      await node.settled();
    },
    getCompensationDelay: () => node.settled().then(() => Math.round(node.latency * node.context.sampleRate)),
    scheduleEvents: (...events) => take(events, true),
    clearEvents: () => node.cancelScheduled(),
    connectEvents: (toId, output) => send({ type: "connectEvents", toId, output }),
    disconnectEvents: (toId, output) => send({ type: "disconnectEvents", toId, output }),
    destroy: () => node.dispose(),
  };
  return Object.assign(node, additions) as PluginNode;
}
