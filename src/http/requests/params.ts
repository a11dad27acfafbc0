import { withQuery } from '../../oauth/authorize/answer.js';
import { OAuthError, quote } from '../../oauth/errors.js';
import { Params } from '../../oauth/params.js';
import type { Incoming } from './incoming.js';

export const FORM = 'application/x-www-form-urlencoded';
const JSON_TYPE = 'application/json';
const NO_PARAMS = new Params();

export function rawQuery(request: Incoming): string {
  const start = request.url.indexOf('?');
  return start < 0 ? '' : request.url.slice(start + 1);
}

export function queryParams(request: Incoming): Params {
  const query = rawQuery(request);
  return query === '' ? NO_PARAMS : new Params(new URLSearchParams(query));
}

/** Reads a form or a JSON body. Fastify's own parsers would hide a repeated key and a mislabelled body. */
export function bodyParams(request: Incoming): Params {
  const body = bodyText(request);
  if (body === '') return NO_PARAMS;
  const type = mediaTypeOf(request);
  if (type === JSON_TYPE) return new Params(jsonEntries(body));
  if (type !== FORM) throw unreadable(`Its Content-Type must be ${FORM} or ${JSON_TYPE}.`);
  if (body.startsWith('{')) throw unreadable(`It is JSON, but its Content-Type says it is a form. Send ${JSON_TYPE}.`);
  return new Params(new URLSearchParams(body));
}

/**
 * For a body that must be JSON, whatever its Content-Type says, since curl calls it a form. A whole number under one of
 * `digitKeys` comes as its digits, however many it has.
 */
export function jsonObjectOf(request: Incoming, digitKeys: string[]): Record<string, unknown> {
  const body = bodyText(request);
  if (!body.startsWith('{')) throw unreadable('It must be a JSON object.');
  const object = parseObject(body);
  const seen = new Set<string>();
  for (const { key, digits } of topLevelKeys(body)) {
    if (seen.has(key)) throw unreadable(`It has ${quote(key)} twice.`);
    seen.add(key);
    // JSON.parse rounds past 2^53, and would take two users for one.
    if (digits !== undefined && digitKeys.includes(key)) object[key] = digits;
  }
  return object;
}

function bodyText(request: Incoming): string {
  return Buffer.isBuffer(request.body) ? request.body.toString().trim() : '';
}

function mediaTypeOf(request: Incoming): string | undefined {
  return request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
}

function unreadable(hint: string): OAuthError {
  return new OAuthError('invalid_request', `The request body cannot be read. ${hint}`);
}

function jsonEntries(body: string): [string, string][] {
  const object = parseObject(body);
  return topLevelKeys(body).flatMap(({ key: name }) => {
    const value = object[name];
    const values: unknown[] = Array.isArray(value) ? value : [value];
    return values.map((item): [string, string] => [name, textOf(item)]);
  });
}

function parseObject(body: string): Record<string, unknown> {
  if (!body.startsWith('{')) {
    const isForm = /^\w+=/.test(body);
    throw unreadable(
      isForm ? `It is a form, but its Content-Type says it is JSON. Send ${FORM}.` : 'It must be a JSON object.',
    );
  }
  try {
    return JSON.parse(body) as Record<string, unknown>;
  } catch {
    throw unreadable('It is not valid JSON.');
  }
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return value === null ? '' : JSON.stringify(value);
}

const MAX_JSON_DEPTH = 32;

const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")\s*(?:(:)\s*(-?\d+(?![\d.eE]))?)?|[{}[\]]/g;

/** The keys of a valid JSON object as written, with the digits of a whole number. `JSON.parse` hides a repeated one. */
function topLevelKeys(json: string): { key: string; digits: string | undefined }[] {
  const counts = new Map<string, number>();
  const keys = [];
  let depth = 0;
  for (const [token, text, colon, digits] of json.matchAll(JSON_TOKEN)) {
    if (text === undefined) depth += token === '{' || token === '[' ? 1 : -1;
    else if (colon && depth === 1) {
      const key = JSON.parse(text) as string;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      // Twice is enough to show a repeat, and keeps the work in proportion to the body.
      if (count <= 2) keys.push({ key, digits });
    }
    if (depth > MAX_JSON_DEPTH) throw unreadable(`It is nested more than ${MAX_JSON_DEPTH} deep.`);
  }
  return keys;
}

export function bearerTokenOf({ headers: { authorization } }: Incoming): string | undefined {
  return authorization && /^bearer\s/i.test(authorization) ? authorization.slice('bearer'.length).trim() : undefined;
}

/** Adds to a URL, and leaves its own query and its fragment as they are. */
export function withParameter(url: string, name: string, value: string): string {
  const [start = '', ...fragment] = url.split('#');
  return [withQuery(start, `${name}=${encodeURIComponent(value)}`), ...fragment].join('#');
}
