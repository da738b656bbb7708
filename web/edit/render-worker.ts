import { render } from "descant";
import type { Pass, RenderReport, RenderRequest } from "./render-job.ts";

const PROGRESS_STEP = 0.005;

const report = (message: RenderReport, transfer: Transferable[] = []): void => postMessage(message, { transfer });

addEventListener("message", async ({ data: { sound, patch, ...options } }: MessageEvent<RenderRequest>) => {
  const passes: Pass[] = [];
  const warnings: string[] = [];
  let reported = 0;
  try {
    const result = await render(sound, patch, {
      ...options,
      onCurves: (curves, effectId) => passes.push({ effectId, curves }),
      onWarning: (message) => warnings.push(message),
      onProgress(progress) {
        if (progress - reported < PROGRESS_STEP) return;
        reported = progress;
        report({ progress });
      },
    });
    const buffers = new Set(result.channels.map(({ buffer }) => buffer as ArrayBuffer));
    report({ rendered: { sound: result, passes, warnings } }, [...buffers]);
  } catch (error) {
    report({ failure: (error as Error).message });
  }
});
