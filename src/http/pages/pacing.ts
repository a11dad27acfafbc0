import type { onRequestHookHandler } from 'fastify';

const PAGES_PER_TURN = 8;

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
    for (const page of waiting.splice(0, PAGES_PER_TURN)) begin(page);
  }

  return (_request, _reply, page) => {
    if (begun < PAGES_PER_TURN) begin(page);
    else waiting.push(page);
  };
}
