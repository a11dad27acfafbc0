// Voice assistants that link to an account through a web client.
import { DAY, SECOND } from '../platform/clock.js';
import type { Checked } from '../platform/typed-text.js';
import type { ClientDetails, ClientSettings, WebSettings } from '../store/apps/clients.js';
import { requiresPrivateKeyJwt, returnUrlsOf } from './client-kinds.js';
import type { AppDeps } from './deps.js';
import { tokenRulesOf } from './token-rules.js';

export interface Assistant {
  /** The maker's id for the skill or the project completes each of these. */
  returnUrlStarts: string[];
  /** That id as its maker spells it, or undefined for text that is none. */
  readId(typed: string): string | undefined;
  /** How long it expects a refresh token to last unused. */
  idleLife: number;
}

export const assistants = {
  alexa: {
    returnUrlStarts: ['pitangui.amazon.com', 'layla.amazon.com', 'alexa.amazon.co.jp'].map(
      (host) => `https://${host}/api/skill/link/`,
    ),
    readId: (typed) => /^[a-z0-9]{6,32}$/i.exec(typed)?.[0].toUpperCase(),
    idleLife: 180 * DAY,
  },
  googleHome: {
    returnUrlStarts: ['oauth-redirect', 'oauth-redirect-sandbox'].map(
      (name) => `https://${name}.googleusercontent.com/r/`,
    ),
    // An old project's id may start with a domain.
    readId: (typed) => /^([a-z0-9.-]{1,100}:)?[a-z][a-z0-9-]{4,28}[a-z0-9]$/i.exec(typed)?.[0].toLowerCase(),
    idleLife: Number.POSITIVE_INFINITY,
  },
} satisfies Record<string, Assistant>;

export type AssistantName = keyof typeof assistants;

export const assistantNames = Object.keys(assistants) as AssistantName[];

/** It goes by where the answer is sent, which no developer's word can change. */
export function assistantAt(returnUrl: string): AssistantName | undefined {
  return assistantNames.find((name) => assistants[name].returnUrlStarts.some((start) => returnUrl.startsWith(start)));
}

export function assistantsOf(settings: ClientSettings): AssistantName[] {
  const linked = returnUrlsOf(settings).map(assistantAt);
  return assistantNames.filter((name) => linked.includes(name));
}

/** Takes the id, or the return URLs that the assistant's console shows. */
export function checkAssistantId(name: AssistantName, typed: string): Checked<'missing' | 'malformed'> {
  const { returnUrlStarts, readId } = assistants[name];
  const text = typed.normalize('NFKC').trim();
  if (text === '') return { problem: 'missing' };
  const start = returnUrlStarts.find((each) => text.toLowerCase().startsWith(each));
  const value = readId(start ? text.slice(start.length).replace(/([\s,/?#]|https:).*/s, '') : text);
  return value === undefined ? { problem: 'malformed' } : { value };
}

/** Assistants may send no scope and no PKCE, and use one refresh token again and again. */
export function presetFor(name: AssistantName, id: string): WebSettings {
  return {
    type: 'web',
    returnUrls: assistants[name].returnUrlStarts.map((start) => start + id),
    logoutUrls: [],
    origins: [],
    implicit: false,
    operatorApi: false,
    strict: false,
    defaultScopes: ['profile'],
    rotateRefreshTokens: false,
  };
}

export interface LinkLimit {
  name: 'refreshIdleLife' | 'refreshTotalLife';
  seconds: number;
}

/** The operator's bounds that would end a link while its user still wants it. */
export function linkLimitsOf({ longestTimes }: AppDeps, assistant: AssistantName): LinkLimit[] {
  return (['refreshIdleLife', 'refreshTotalLife'] as const).flatMap((name) => {
    const seconds = longestTimes[name];
    return seconds && endsLink(assistant, name, seconds) ? [{ name, seconds }] : [];
  });
}

export type LinkFault = 'needsSecret' | 'needsPush' | 'needsDpop' | 'rotates' | 'expires' | 'lacksScopes';

/** What in a client's own settings would break a link. */
export function linkFaultsOf(
  deps: AppDeps,
  assistant: AssistantName,
  { settings, sealedSecret }: ClientDetails,
): LinkFault[] {
  const isShort = (name: LinkLimit['name']): boolean => endsLink(assistant, name, settings[name]);
  const faults: Record<LinkFault, boolean> = {
    needsSecret: sealedSecret === null || requiresPrivateKeyJwt(settings),
    needsPush: settings.requirePushedRequests === true,
    needsDpop: settings.requireDpop === true,
    rotates: tokenRulesOf(deps, settings).rotates,
    expires: isShort('refreshIdleLife') || isShort('refreshTotalLife'),
    lacksScopes: !settings.defaultScopes?.length,
  };
  return (Object.keys(faults) as LinkFault[]).filter((fault) => faults[fault]);
}

function endsLink(assistant: AssistantName, name: LinkLimit['name'], seconds: number | null | undefined): boolean {
  if (!seconds) return false;
  return name === 'refreshTotalLife' || seconds * SECOND < assistants[assistant].idleLife;
}
