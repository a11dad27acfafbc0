import { type HTMLElement, parse } from 'node-html-parser';
import type { Answer } from '../../bench/rig/calls.js';
import { ISSUER } from './seed.js';
import type { Door, Site } from './site.js';

export interface Page extends Answer {
  dom: HTMLElement;
  location: string;
}

let networks = 0;

/** As a proxy would say it. Each caller has a network of its own, so that no limit for one network is met. */
export function newNetwork(): Record<string, string> {
  networks++;
  return { 'x-forwarded-for': `10.${(networks >> 16) & 255}.${(networks >> 8) & 255}.${networks & 255}` };
}

/** Keeps cookies and fills in forms. It never leaves the site. */
export class Browser {
  readonly #cookies: Map<string, string> = new Map();
  readonly #network: Record<string, string> = newNetwork();

  constructor(
    readonly site: Site,
    readonly door: Door,
  ) {}

  /** A browser that keeps the cookies which this one is about to lose. */
  copy(): Browser {
    const copy = new Browser(this.site, this.door);
    for (const [name, value] of this.#cookies) copy.#cookies.set(name, value);
    return copy;
  }

  async request(target: string, form?: [string, string][]): Promise<Page> {
    const cookie = [...this.#cookies].map((pair) => pair.join('=')).join('; ');
    const headers = { ...this.#network, accept: 'text/html', cookie };
    const answer = await this.site.send({ path: target.replace(ISSUER, ''), headers, form }, this.door);
    for (const line of answer.headers['set-cookie'] ?? []) {
      const [, name = '', value = ''] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      this.#cookies.set(name, value);
    }
    return { ...answer, dom: parse(answer.body), location: answer.headers.location ?? '' };
  }

  async open(target: string): Promise<Page> {
    return this.follow(await this.request(target));
  }

  async follow(page: Page): Promise<Page> {
    return page.location.startsWith('/') ? this.open(page.location) : page;
  }

  /** Sends the form that has `selector` in it. It follows no redirect, which is the acknowledgement. */
  submit(page: Page, selector: string, values: Record<string, string> = {}): Promise<Page> {
    const form = page.dom.querySelector(`main form ${selector}`)?.closest('form');
    if (!form) throw new Error(`Expected a form with ${selector}, but got ${describe(page)}`);
    const given = form
      .querySelectorAll('input[type=hidden], input[name=scope]')
      .map(({ attributes: { name = '', value = '' } }): [string, string] => [name, value]);
    return this.request(form.getAttribute('action') ?? '', [...given, ...Object.entries(values)]);
  }
}

/** In a line, for a finding. */
export function describe({ status, headers, body }: Answer): string {
  const text = body.startsWith('<') ? parse(body).querySelector('main')?.structuredText : body;
  return `${status} ${headers.location?.split('?')[0] ?? text?.replace(/\s+/g, ' ').slice(0, 240)}`;
}
