import { encodeWav, type Sound } from "descant";

/** Some browsers read a download's address well after the click. */
const DOWNLOAD_MS = 60_000;
/** File systems allow 255 bytes, and a character may take four. */
const LONGEST_STEM = 60;

/** A name is only ever text: it cannot name a folder, hide the file, or turn its extension round. */
function safeStem(name: string): string {
  const characters = [...name.replace(/[\p{C}<>:"/\\|?*]/gu, "_").replace(/^[.\s]+/, "")];
  // The end tells a take's files apart, so it is the middle that goes.
  if (characters.length > LONGEST_STEM)
    characters.splice(LONGEST_STEM / 2 - 1, characters.length - LONGEST_STEM + 1, "…");
  return characters.join("") || "descant";
}

export function download(file: Blob, name: string, extension: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: `${safeStem(name)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function downloadWav(sound: Sound, name: string): void {
  download(new Blob([encodeWav(sound)], { type: "audio/wav" }), name, "wav");
}
