import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((path) => path.endsWith('.md'))
  .map((path) => `docs/${path}`);
const pages = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...docs];
const proseOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^```.*?^```/gms, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
    path: path ? normalize(join(dirname(page), path)) : page,
    anchor,
  }));
}

test.each(pages)('every link in %s leads somewhere', (page) => {
  const isBroken = ({ path, anchor }) => !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test.each(pages)('every source file that %s names exists', (page) => {
  const named = [...proseOf(page).matchAll(/`([a-z]+\/[\w./-]+\.(?:tsx?|md))`/g)].map(([, path]) => path);
  expect(named.filter((path) => !['', 'src'].some((folder) => existsSync(join(ROOT, folder, path))))).toEqual([]);
});

test('the index has every page, and the README leads to it', () => {
  const index = 'docs/README.md';
  expect([index, ...linksOf(index).map(({ path }) => path)]).toEqual(expect.arrayContaining(docs));
  expect(linksOf('README.md').map(({ path }) => path)).toContain(index);
});
