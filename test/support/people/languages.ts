import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../command.js';
import { temporaryFolder } from '../provider.js';
import { Visitor } from './visitor.js';

export const wordsOf = (tag) => JSON.parse(readFileSync(join(ROOT, `languages/${tag}.json`), 'utf8'));

export const languageOf = (page) => page.dom.querySelector('html').getAttribute('lang');

export function browserIn(provider, acceptLanguage) {
  return Object.assign(new Visitor(provider), { headers: { 'accept-language': acceptLanguage } });
}

export function switchTo(page, language, changes) {
  const form = page.dom.querySelector('footer form');
  const hidden = form.querySelectorAll('input').map(({ attributes: { name, value } }) => [name, value]);
  const body = new URLSearchParams({ ...Object.fromEntries(hidden), language, ...changes });
  return page.visitor.open(form.getAttribute('action'), { method: 'POST', body });
}

/** A folder with these files. What is neither text nor bytes is written as JSON. */
export function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}
