import { html, type TemplateResult } from "lit";

/** A hidden file input, which `openFilePicker` opens. */
export function filePicker(take: (file: File) => void): TemplateResult {
  const picked = (event: Event): void => {
    const picker = event.target as HTMLInputElement;
    const file = picker.files?.[0];
    if (file) take(file);
    // Or choosing the same file again would fire no event.
    picker.value = "";
  };
  return html`<input type="file" accept="audio/*" hidden @change=${picked} />`;
}

export function openFilePicker(root: ParentNode): void {
  root.querySelector<HTMLInputElement>("input[type=file]")?.click();
}
