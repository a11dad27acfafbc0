import type { FastifyReply } from 'fastify';
import type { Shell } from '../ui/shell.js';
import { redirectToPage } from '../web/send.js';
import { shellOf, type UserVisit } from '../web/signed-in.js';
import { queryText } from '../web/visit.js';

export interface Reports<Done extends string> {
  /** Goes to a page, which says what was just done. */
  finish(visit: UserVisit, path: string, done: Done): FastifyReply;
  shellOf(visit: UserVisit): Shell;
}

/** What a group of pages says after each of its forms. Only the key travels in the address, so no link can put words there. */
export function reports<Done extends string>(words: Record<Done, string>): Reports<Done> {
  return {
    finish: (visit, path, done) => redirectToPage(visit, `${path}?done=${done}`),
    shellOf(visit) {
      const done = queryText(visit, 'done');
      return { ...shellOf(visit), done: Object.hasOwn(words, done) ? words[done as Done] : undefined };
    },
  };
}
