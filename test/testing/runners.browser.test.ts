import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { ROOT, spawnNode } from '../support/command.js';
import { temporaryFolder } from '../support/provider.js';

// A process that left something open would never end, so each of these also shows that the kit does not.

test.each(['site-login', 'device', 'refresh'])('the %s example passes under node:test', async (name) => {
  const script = join(ROOT, `dist/examples/testing/${name}.test.js`);
  const { code, stdout } = await spawnNode(script, [], { env: { CHROMIUM_PATH: inject('chromiumPath') } }).ended;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/pass 1\n. fail 0/)]);
});

test.each([
  ['CommonJS', 'js', "const { startTestProvider } = require('foyer-login/testing');", {}],
  [
    'ES modules',
    'mjs',
    "import { startTestProvider } from 'foyer-login/testing';",
    { NODE_OPTIONS: '--experimental-vm-modules' },
  ],
])('it works under Jest with %s', async (_kind, extension, importLine, env) => {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/foyer-login'));
  // The link resolves outside node_modules, where Jest would run Babel over an installed package.
  writeFileSync(join(cwd, 'package.json'), '{ "jest": { "transform": {}, "testRegex": "login.test" } }');
  writeFileSync(
    join(cwd, `login.test.${extension}`),
    `${importLine}
    test('a profile', async () => {
      const provider = await startTestProvider();
      const { access_token } = await provider.issueTokens({ clientId: 'test-web', scope: ['openid', 'profile'] });
      const response = await fetch(provider.endpoints.profile, { headers: { authorization: 'Bearer ' + access_token } });
      expect(await response.json()).toMatchObject({ name: 'Test User' });
      expect(await provider.requests()).toMatchObject([{ endpoint: 'profile', status: 200 }]);
      await provider.close();
    }, 60000);`,
  );
  const jest = spawnNode(
    join(ROOT, 'node_modules/jest/bin/jest.js'),
    ['--no-cache', '--detectOpenHandles', '--no-color'],
    { cwd, env },
  );
  expect(await jest.ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/Tests: +1 passed, 1 total/) });
});
