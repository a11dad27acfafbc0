import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { sharedChromium } from '../support/browser/chromium.js';
import { ROOT } from '../support/command.js';
import { folderWith } from '../support/people/languages.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();
const square = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><rect width="32" height="32" fill="${fill}"/></svg>`;

test("the operator's style sheet, font, logos and favicon are used, under a path, and all from this host", async () => {
  const folder = folderWith({
    'brand.css': `@font-face{font-family:Own;src:url(fonts/own.woff2)}
      :root{--font:Own,serif;--brand:#123456;--card-radius:0}body{background-image:url(paper.svg)}`,
    'fonts/own.woff2': 'not read to its end',
    'paper.svg': square('ivory'),
    'light.svg': square('black'),
    'dark.svg': square('white'),
    'icon.ico': Buffer.from([0, 0, 1, 0, 0, 0]),
  });
  const port = await freePort();
  const files = {
    brandCss: 'brand.css',
    brandAssets: '',
    brandLogo: 'light.svg',
    brandLogoDark: 'dark.svg',
    brandFavicon: 'icon.ico',
  };
  const publicUrl = `http://127.0.0.1:${port}/id`;
  await startProvider({
    port,
    publicUrl,
    ...Object.fromEntries(Object.entries(files).map(([name, file]) => [name, join(folder, file)])),
  });
  const page = await newPage({ colorScheme: 'dark' });
  const loaded = [];
  page.on('response', (response) =>
    loaded.push(`${response.status()} ${response.url().replace(publicUrl, '').replace(/\?.*/, '')}`),
  );
  await page.goto(`${publicUrl}/ap/signin`);

  await expect
    .poll(() => loaded)
    .toEqual(
      expect.arrayContaining([
        '200 /assets/brand/fonts/own.woff2',
        '200 /assets/brand/paper.svg',
        '200 /assets/logo-dark',
      ]),
    );
  expect(loaded.filter((line) => !line.startsWith('200 /'))).toEqual([]);
  const styleOf = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((element, name) => getComputedStyle(element)[name], name);
  expect([await styleOf('.primary', 'backgroundColor'), await styleOf('.card', 'borderRadius')]).toEqual([
    'rgb(18, 52, 86)',
    '0px',
  ]);
  const icon = await fetch(await page.locator('link[rel=icon]').evaluate((link) => link.href));
  expect(icon.headers.get('content-type')).toBe('image/x-icon');
});

test('the guide names every variable', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const variables = new Set(read('src/http/ui/styles/tokens.css').match(/(?<=^\s+)--[a-z-]+(?=:)/gm));
  expect([...variables].filter((name) => !read('docs/operators/look/branding.md').includes(`\`${name}\``))).toEqual([]);
});
