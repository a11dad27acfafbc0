import type { FastifyReply, FastifyRequest } from 'fastify';
import { localesIn } from '../../oauth/authorize/request.js';
import { DAY } from '../../platform/clock.js';
import { type Catalogue, catalogueOf } from '../../text/catalogue.js';
import { type LanguageWishes, strongestOf } from '../../text/languages.js';
import { nearestOf, tagsIn } from '../../text/tags.js';
import type { HttpDeps } from '../requests/deps.js';
import { queryParams, withParameter } from '../requests/params.js';
import { readCookie, writeCookie } from './cookies.js';

// Which language a visit is in. The app's wish travels in the addresses of a login's pages, so each tab has its own.

const CHOICE_LIFE = 365 * DAY;
const LANGUAGE_PARAMETER = 'ui_locales';

/** What is needed of a visit. Its `text` follows all that is learnt on the way. */
export interface Speaking {
  deps: HttpDeps;
  request: FastifyRequest;
  text: Catalogue;
  /** Undefined on the pages that are in English alone. */
  wishes: LanguageWishes | undefined;
}

/** By the request, so that its error page knows what its route had learnt. */
const heard = new WeakMap<FastifyRequest, LanguageWishes>();

export function speakingTo(deps: HttpDeps, request: FastifyRequest): Speaking {
  const { offered } = deps.languages;
  const wishes = heard.get(request) ?? {
    chosen: offered.find((tag) => tag === readCookie(deps.site, request, 'language')),
    asked: nearestOf(localesIn(queryParams(request)), offered),
    accepted: nearestOf(tagsIn(request.headers['accept-language'] ?? ''), offered),
  };
  heard.set(request, wishes);
  return { deps: { wishes, ...deps }, request, wishes, text: catalogueOf(deps.languages, strongestOf(wishes)) };
}

/** For what is not known until a login request, a session or a link has been read. */
export function hear(visit: Speaking, kind: 'asked' | 'saved', tags: (string | null | undefined)[]): void {
  const { deps, wishes } = visit;
  if (!wishes) return;
  wishes[kind] = nearestOf(tags, deps.languages.offered) ?? wishes[kind];
  visit.text = catalogueOf(deps.languages, strongestOf(wishes));
}

/** For the App Console and the operator's pages. Mail that they cause is for someone else, so it ignores the wishes too. */
export function inEnglish<V extends Speaking>(
  visit: V,
  next: (visit: V) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { deps } = visit;
  return next({
    ...visit,
    deps: { ...deps, wishes: undefined },
    wishes: undefined,
    text: catalogueOf(deps.languages, 'en'),
  });
}

/** One of our own paths, with the app's wish. */
export function keepingLanguage({ wishes }: Speaking, path: string): string {
  if (!wishes?.asked || new RegExp(`[?&]${LANGUAGE_PARAMETER}=`).test(path)) return path;
  return withParameter(path, LANGUAGE_PARAMETER, wishes.asked);
}

export function keepChoice({ deps, reply }: Speaking & { reply: FastifyReply }, tag: string): void {
  writeCookie(deps.site, reply, 'language', tag, CHOICE_LIFE);
}
