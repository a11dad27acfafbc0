import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { call } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const page = readFileSync(join(ROOT, 'docs/operators/hosting/https.md'), 'utf8');

/** The paths that each example passes on. A final * stands for any ending. */
const passedOn = {
  nginx: [...page.matchAll(/^location (= )?(\S+) \{\n +proxy_pass/gm)].map(([, exact, path]) =>
    exact ? path : `${path}*`,
  ),
  Caddy: /@foyer path (.*)/.exec(page)[1].split(' '),
};

test.each(Object.entries(passedOn))("the docs' %s example passes on both discovery documents", async (_name, paths) => {
  const publicUrl = /--public-url (\S+)/.exec(page)[1];
  const provider = await startProvider({ publicUrl, seed: null });
  const { pathname } = new URL(publicUrl);
  for (const path of [
    `${pathname}/.well-known/openid-configuration`,
    `/.well-known/oauth-authorization-server${pathname}`,
  ]) {
    expect(
      paths.filter((rule) => (rule.endsWith('*') ? path.startsWith(rule.slice(0, -1)) : path === rule)),
    ).toHaveLength(1);
    expect((await call(provider, path)).body.issuer).toBe(publicUrl);
  }
});

test.each([
  ['nginx', /^location = \/\.well-known\/change-password \{\n(?:.*\n)? +return 302 (\S+);/m],
  ['Caddy', /^\tredir \/\.well-known\/change-password (\S+)$/m],
])("the docs' %s example leads password managers from the root to Foyer's page", async (_name, rule) => {
  const provider = await startProvider({ publicUrl: /--public-url (\S+)/.exec(page)[1], seed: null });
  const { headers } = await fetch(provider.url + rule.exec(page)[1], { redirect: 'manual' });
  expect(headers.get('location')).toMatch(/\/id\/account\/password$/);
});
