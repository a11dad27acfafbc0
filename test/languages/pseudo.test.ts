import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isLiteralElement } from '@formatjs/icu-messageformat-parser';
import { printAST } from '@formatjs/icu-messageformat-parser/printer.js';
import { parse } from 'node-html-parser';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';
import { compileLanguage } from '../../scripts/languages.js';
import { composeMail } from '../../src/http/ui/mail.js';
import { partsOf } from '../../src/text/compile.js';
import { corp } from '../admin/calling.js';
import { ROOT } from '../support/command.js';
import { authorizePath, codePair, pat, robin, zoe } from '../support/people/flows.js';
import { browserIn, folderWith, wordsOf } from '../support/people/languages.js';
import { seedWith, startProvider } from '../support/provider.js';
import { routesOfServer } from '../support/routes.js';

/** English in Greek letters, so that any Latin one on a page comes from elsewhere. */
function pseudoTexts() {
  const greek = (text) => text.replace(/[a-z]/gi, (letter) => String.fromCharCode(0x3b1 + (letter.charCodeAt(0) % 24)));
  const messages = Object.entries(compileLanguage('en')).map(([key, message]) => {
    if (typeof message === 'string') return [key, greek(message)];
    for (const part of partsOf(message).filter(isLiteralElement)) part.value = greek(part.value);
    return [key, printAST(message)];
  });
  return folderWith({ 'el.json': Object.fromEntries(messages) });
}

const DATA = /Foyer|Pat Example|Zoë Ñandú|Acme( Shop)?|Corp|\S*example\.test\S*|http\S+|UTC|\bP\b|\bA\b|[\da-f-]{36}/g;
const SPOKEN = [
  'aria-label',
  'alt',
  'title',
  'placeholder',
  'data-show',
  'data-hide',
  'data-copy',
  'data-copied',
  'data-cancelled',
  'data-exists',
];

function latinIn({ html }, ...more) {
  const dom = parse(html.replace('<!doctype html>', ''));
  for (const other of dom.querySelectorAll('[lang=en], option, code, style')) other.remove();
  const attributes = dom
    .querySelectorAll('*')
    .flatMap((element) => SPOKEN.map((name) => element.getAttribute(name) ?? ''));
  const texts = dom
    .querySelectorAll('*')
    .flatMap(({ childNodes }) => childNodes.filter(({ nodeType }) => nodeType === 3).map(({ text }) => text));
  return (
    [...texts, ...attributes, ...more]
      .join(' ')
      .replace(DATA, '')
      .match(/[a-z]+/gi) ?? []
  );
}

test('no English is left on a page that a person signing in can meet', async () => {
  const seed = seedWith(({ seed }) => {
    seed.providers = [corp];
    seed.scopes[0].descriptions = { el: 'παραγγελίες' };
  });
  const links = {
    termsUrl: 'https://example.test/terms',
    privacyUrl: 'https://example.test/privacy',
    helpUrl: 'https://example.test/help',
  };
  const provider = await startProvider({ seed, texts: pseudoTexts(), ...links });
  const visitor = browserIn(provider, 'el');
  const pages = [];
  const met = async (opening) => {
    pages.push(await opening);
    return opening;
  };

  const scope_data = JSON.stringify({ postal_code: { essential: false } });
  const signIn = await met(
    visitor.open(authorizePath({ scope: 'openid profile postal_code orders:read', scope_data })),
  );
  await met(signIn.submit({ ...pat, password: 'wrong' }));
  await met((await met(visitor.open('/ap/register'))).submit({ email: 'x', password: 'x' }));
  await met((await met(visitor.open('/ap/forgot'))).submit({ email: zoe.email }));
  const reset = await met(browserIn(provider, 'el').open((await provider.newMail())[0].link));
  await met(reset.submit({ password: 'short' }));
  await met(reset.submit({ password: robin.password }));
  await (await met(signIn.submit(pat))).submit();

  const { user_code } = (await codePair(provider)).body;
  const code = await met(visitor.open('/code'));
  await met(code.submit({ user_code: 'x' }));
  const approval = await code.submit({ user_code });
  expect(latinIn(approval)).toEqual([user_code]);
  await met(approval.submit());

  const own = (await routesOfServer()).pages.flatMap(
    (route) => /^GET (\/(?:$|account|ap\/)[^:.]*)$/.exec(route)?.[1] ?? [],
  );
  expect(own.length).toBeGreaterThan(25);
  for (const path of [
    ...own.filter((path) => path !== '/ap/invitation'),
    '/nowhere',
    authorizePath({ redirect_uri: 'https://other.example.test' }),
  ])
    await met(visitor.open(path));
  await met(visitor.open('/account', { method: 'POST' }));
  await met((await visitor.open('/account')).submit({ name: 'Pat Example' }));

  const shown = pages.filter(({ html }) => html !== '');
  expect(shown.length).toBeGreaterThan(35);
  for (const page of shown) expect(latinIn(page), page.url).toEqual([]);
});

test('nor in any mail', async () => {
  const { deps } = (await startProvider({ texts: pseudoTexts() })).server;
  const kinds = Object.keys(wordsOf('en').mail).filter((kind) => kind !== 'reviewerWrote');
  for (const kind of kinds) {
    const letter = { kind, newEmail: zoe.email, adminsMessage: 'ναι' };
    const mail = composeMail(deps, { to: pat.email, letter, wishes: ['el'] });
    expect(latinIn(mail, mail.subject, mail.text), kind).toEqual([]);
  }
});

test('nor in a view that those walks do not reach', () => {
  const folders = ['login/views', 'account/views', 'ui'].map((folder) => join(ROOT, 'src/http', folder));
  const views = folders
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.tsx'));
  const written = views.flatMap((path) => {
    const found = [];
    JSON.stringify(parseAst(readFileSync(path, 'utf8'), { lang: 'tsx' }), (_key, node) => {
      if (node?.type === 'JSXText') found.push(node.value);
      if (node?.type === 'JSXAttribute' && /label$|^(title|hint|lead|alt|placeholder)$/.test(node.name.name))
        found.push(node.value?.value);
      return node;
    });
    return found.filter((text) => /[a-z]{2}/i.test(text ?? ''));
  });
  expect([views.length > 25, written]).toEqual([true, []]);
});
