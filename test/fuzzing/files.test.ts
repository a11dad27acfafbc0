import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { stringify } from 'yaml';
import { readSeedFile } from '../../src/operator/seed/read.js';
import { SetupError } from '../../src/platform/setup-error.js';
import { catalogueOf, sayWait } from '../../src/text/catalogue.js';
import { readOwnTexts } from '../../src/text/own-texts.js';
import { corp } from '../admin/calling.js';
import { samples } from '../support/exports.js';
import { read } from '../support/importing.js';
import { seedWithApis } from '../support/people/apis.js';
import { wordsOf } from '../support/people/languages.js';
import { expectValueOr, fuzz, spoiltBytes, spoiltJson } from './spoiling.js';

const folder = mkdtempSync(join(tmpdir(), 'foyer-fuzz-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

fuzz(
  'seeds',
  120,
  () => {
    const seed = seedWithApis(({ seed, shop }) => {
      Object.assign(seed, { providers: [corp], notices: [{ url: 'https://example.test/notices' }] });
      Object.assign(seed.users[0], { claims: { groups: ['staff'] }, language: 'de' });
      Object.assign(seed.scopes[0], { descriptions: { de: 'Bestellungen' } });
      shop.rate = 60;
    });
    return fc.oneof(spoiltJson(seed), spoiltBytes(JSON.stringify(seed)), spoiltBytes(stringify(seed)));
  },
  (content) => expectValueOr(SetupError, () => readSeedFile(saved('seed.yaml', content))),
);

fuzz(
  "an operator's texts",
  150,
  () => {
    const { common, factors } = wordsOf('ru');
    const texts = {
      common: { slowed: common.slowed, loginWith: common.loginWith },
      factors: { codesLeft: factors.codesLeft },
    };
    return fc.oneof(spoiltJson(texts), spoiltBytes(JSON.stringify(texts)));
  },
  (content) =>
    expectValueOr(SetupError, () => {
      saved('ru.json', content);
      const { common, factors } = catalogueOf({ offered: ['ru'], usual: 'ru', own: readOwnTexts(folder) });
      for (const said of [
        sayWait(common.slowed, 2000),
        common.loginWith({ brand: 'A' }),
        factors.codesLeft({ count: 3 }),
      ])
        expect(said).toBeTypeOf('string');
    }),
);

fuzz(
  'exports of every shape',
  120,
  async () => {
    const files = await Promise.all(Object.values(samples).flatMap((sample) => sample.files));
    const asJson = (content) => {
      try {
        return [spoiltJson(JSON.parse(content))];
      } catch {
        return [];
      }
    };
    return fc.oneof(...files.flatMap((content) => [spoiltBytes(content), ...asJson(content)]));
  },
  (content) => expectValueOr(SetupError, () => read([content])),
);
