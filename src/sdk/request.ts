import type { Answer } from './answer.js';

export type Next = string | ((request: never) => void);

/** An answer goes only to the page's own origin, or a token could be sent anywhere. */
export function checkNext(next: Next | undefined): void {
  if (typeof next === 'string' && new URL(next, location.href).origin !== location.origin) {
    throw new TypeError(`The URL to go to after a login must be on ${location.origin}.`);
  }
}

export interface RequestControl {
  request: AuthorizeRequest;
  start(): void;
  complete(answer: Answer): void;
}

/** The object that `authorize` returns. Its own enumerable fields are its status and, once complete, the answer. */
export function newRequest(): RequestControl {
  const request = { status: 'queued' } as AuthorizeRequest;
  const waiting: Next[] = [];
  let outcome: Answer | undefined;

  function deliver(next: Next, answer: Answer): void {
    if (typeof next === 'function') {
      next(request as never);
      return;
    }
    const url = new URL(next, location.href);
    const added = Object.entries(answer).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
    url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
    location.assign(url);
  }

  Object.defineProperty(request, 'onComplete', {
    value(next: Next): void {
      checkNext(next);
      if (outcome) deliver(next, outcome);
      else waiting.push(next);
    },
  });
  return {
    request,
    start() {
      request.status = 'in_progress';
    },
    complete(answer) {
      outcome = answer;
      Object.assign(request, answer, { status: 'complete' });
      // Each on its own, so that one which throws does not stop the rest.
      for (const next of waiting) queueMicrotask(() => deliver(next, answer));
    },
  };
}
