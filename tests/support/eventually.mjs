/** Asks until the answer is true, and fails with the last detail that `ask` noted if it never is. */
export async function eventually(ask) {
  let detail;
  for (let tries = 0; tries < 300; tries++) {
    if (await ask((noted) => (detail = noted))) return;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`never came true; last saw ${detail}`);
}
