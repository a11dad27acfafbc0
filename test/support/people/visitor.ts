import { parse } from 'node-html-parser';
import { CookieJar } from 'tough-cookie';

let requestsUnderWay = 0;

export const isRacing = () => requestsUnderWay > 1;

/** A browser without JavaScript: it keeps cookies, fills forms, and stops where a redirect leaves the provider. */
export class Visitor {
  jar = new CookieJar(undefined, { allowSecureOnLocal: true });
  setCookies = [];

  constructor(provider, { address } = {}) {
    this.provider = provider;
    this.headers = address ? { 'x-forwarded-for': address } : {};
  }

  async open(target, init = {}) {
    const url = new URL(target, this.provider.url).href;
    const headers = {
      accept: 'text/html',
      cookie: await this.jar.getCookieString(url),
      ...this.headers,
      ...init.headers,
    };
    requestsUnderWay++;
    const response = await fetch(url, { ...init, headers, redirect: 'manual' }).finally(() => requestsUnderWay--);
    for (const cookie of response.headers.getSetCookie()) {
      this.setCookies.push(cookie);
      await this.jar.setCookie(cookie, url);
    }
    const page = new Page(this, url, response, await response.text());
    return page.location?.startsWith('/') ? this.open(page.location) : page;
  }

  async cookie(name) {
    return (await this.jar.getCookies(this.provider.url)).find(({ key }) => key === name)?.value;
  }
}

class Page {
  constructor(visitor, url, response, html) {
    Object.assign(this, { visitor, url, html, status: response.status, headers: response.headers });
    this.location = response.headers.get('location') ?? undefined;
    this.dom = parse(html);
    this.title = this.dom.querySelector('h1')?.text;
    this.text = this.dom.querySelector('body')?.structuredText ?? '';
  }

  /** The parameters that the app is sent, from the fragment or the query. */
  get answer() {
    if (!this.location) throw new Error(`Expected a redirect to the app, but got ${this.status}: ${this.text}`);
    const { hash, search } = new URL(this.location);
    return Object.fromEntries(new URLSearchParams((hash || search).slice(1)));
  }

  field(name) {
    return this.dom.querySelector(`[name="${name}"]`);
  }

  /** Presses the button with this text, or Enter in the first form. A value of null unticks or omits a field. */
  submit(values = {}, { button, headers } = {}) {
    const buttons = ['main', 'header'].flatMap((part) => this.dom.querySelectorAll(`${part} form button[type=submit]`));
    const pressed = button ? buttons.find((candidate) => candidate.text.trim().startsWith(button)) : buttons[0];
    if (!pressed) throw new Error(`No button "${button}" on this page (${this.status}): ${this.text}`);
    const form = pressed.closest('form');
    const body = form.getAttribute('enctype') ? new FormData() : new URLSearchParams();
    for (const input of form.querySelectorAll('input[name], textarea[name]')) {
      const { name, type, value } = input.attributes;
      const isBox = type === 'checkbox' || type === 'radio';
      if (name in values || type === 'file' || (isBox && !input.hasAttribute('checked'))) continue;
      body.append(name, input.tagName === 'TEXTAREA' ? input.text : (value ?? (isBox ? 'on' : '')));
    }
    for (const [name, value] of Object.entries(values))
      for (const item of [value ?? []].flat()) body.append(name, item);
    if (pressed.hasAttribute('name')) body.append(pressed.getAttribute('name'), pressed.getAttribute('value'));
    const action = pressed.getAttribute('formaction') ?? form.getAttribute('action');
    return this.visitor.open(action, {
      method: 'POST',
      body,
      headers: { origin: this.visitor.provider.url, ...headers },
    });
  }

  press(button, values) {
    return this.submit(values, { button });
  }

  follow(text) {
    const link = this.dom.querySelectorAll('a').find((candidate) => candidate.text.includes(text));
    if (!link) throw new Error(`No link "${text}" on this page (${this.status}): ${this.text}`);
    return this.visitor.open(link.getAttribute('href'));
  }
}
