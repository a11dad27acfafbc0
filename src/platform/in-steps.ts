import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats `step` while it says that more is left, and rests as long as each took, so that other work gets half the time. */
export async function inSteps(step: () => Promise<boolean>, isStopped: () => boolean = () => false): Promise<void> {
  for (let began = performance.now(); !isStopped() && (await step()); began = performance.now())
    await sleep(performance.now() - began);
}
