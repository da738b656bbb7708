import type { DescantNode, Patch, PresetName } from "descant";

/** A patch and what is playing through it. It is only for handing from one element to another. */
export interface DescantSession {
  readonly descantSession: unique symbol;
}

/** It fires `change` when the patch is edited, and `nodechange` when `node` comes or goes. */
export interface DescantElement extends HTMLElement {
  /** The preset that the patch began as. The attribute of this name sets it. */
  preset: PresetName | undefined;
  /** A copy of the patch as it stands. Setting a wrong one throws a PatchError and changes nothing. */
  patch: Patch;
  /** There while it sounds. */
  readonly node: DescantNode | undefined;
  /** Its own, until it is given another element's. */
  get session(): DescantSession;
  set session(shared: DescantSession | undefined);
  /** Lets go of the microphone and the sound device. */
  stop(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "descant-harmonizer": DescantElement;
    "descant-lab": DescantElement;
  }
}
