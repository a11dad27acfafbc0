import type { onRequestHookHandler } from 'fastify';
import { isHashingFlooded } from '../../accounts/passwords/hashing-queue.js';

/** More pages share a commit. But in a flood the hashes take part of the event loop's core, and each page lasts longer. */
function pagesPerTurn(): number {
  return isHashingFlooded() ? 2 : 32;
}

/** A page costs as much as several API calls. Only a few begin in each turn of the event loop, so a flood of them delays no app. */
export function pacePages(): onRequestHookHandler {
  const waiting: (() => void)[] = [];
  let begun = 0;

  function begin(page: () => void): void {
    if (begun++ === 0) setImmediate(nextTurn);
    page();
  }

  function nextTurn(): void {
    begun = 0;
    for (const page of waiting.splice(0, pagesPerTurn())) begin(page);
  }

  return (_request, _reply, page) => {
    if (begun < pagesPerTurn()) begin(page);
    else waiting.push(page);
  };
}
