/** Tells whether it was copied. Call it in the click itself: Safari refuses once anything has been awaited. */
export async function copyText(text: Promise<string>): Promise<boolean> {
  try {
    if (globalThis.ClipboardItem) {
      const blob = text.then((words) => new Blob([words], { type: "text/plain" }));
      await Promise.all([blob, navigator.clipboard?.write([new ClipboardItem({ "text/plain": blob })])]);
    } else await navigator.clipboard?.writeText(await text);
    return navigator.clipboard !== undefined;
  } catch {
    return false;
  }
}
