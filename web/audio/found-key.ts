import type { AnalysisSettings, DescantNode, Patch } from "descant";
import { type KeyInUse, startingKeyOf } from "../music/scale-notes.ts";
import { keyedOf, paramOf, withAnalysis } from "../patch/harmony-patch.ts";
import { KEY_FEATURES, keyFeatureIn, startKeyFor } from "../patch/key-finder.ts";
import type { Song } from "../patch/song.ts";

const WATCH_SECONDS = 0.1;

/** The key that Auto has found, kept here so that it outlasts the node that found it. It fires `change`. */
export class FoundKey extends EventTarget {
  /** What makes another node start from it. */
  settings: AnalysisSettings | undefined;
  /** The tonic and scale that it gives in the present patch. */
  inUse: KeyInUse | undefined;

  #patch: Patch | undefined;
  #watch: { node: DescantNode; stop(): void } | undefined;
  #asked = "";

  /** To be called whenever the node or the patch changes. Choosing a key forgets the one that was found. */
  follow(node: DescantNode | undefined, patch: Patch, song: Song): void {
    this.#patch = patch;
    this.#watchOn(paramOf(keyedOf(patch), "key") === "auto" ? node : undefined);
    this.set(song.key === "auto" ? this.settings : undefined);
  }

  set(settings: AnalysisSettings | undefined): void {
    const changed = JSON.stringify(settings) !== JSON.stringify(this.settings);
    this.settings = settings;
    void this.#findInUse();
    if (changed) this.dispatchEvent(new Event("change"));
  }

  /** The patch, starting from the key that was found. */
  applyTo(patch: Patch): Patch {
    return Object.entries(this.settings ?? {}).reduce((next, [id, value]) => withAnalysis(next, id, value), patch);
  }

  #watchOn(node: DescantNode | undefined): void {
    if (node === this.#watch?.node) return;
    this.#watch?.stop();
    const hear = (frame: Record<string, number>): void => {
      const key = keyFeatureIn(frame);
      if (key !== undefined) this.set({ startKey: startKeyFor(key) });
    };
    this.#watch = node && { node, stop: node.watch(KEY_FEATURES, hear, { interval: WATCH_SECONDS }) };
  }

  async #findInUse(): Promise<void> {
    const patch = this.settings && this.#patch && this.applyTo(this.#patch);
    const effect = patch && keyedOf(patch);
    const { scale, mode, table } = { ...effect?.params } as Record<string, unknown>;
    const asked = JSON.stringify([this.settings, effect?.type, scale, mode, table, effect?.data?.scale]);
    if (asked === this.#asked) return;
    this.#asked = asked;
    // If the engine cannot be loaded, starting says so.
    const inUse = patch && (await startingKeyOf(patch).catch(() => undefined));
    if (asked !== this.#asked || inUse === this.inUse) return;
    this.inUse = inUse;
    this.dispatchEvent(new Event("change"));
  }
}
