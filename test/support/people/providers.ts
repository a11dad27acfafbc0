import { seedWith, startProvider } from '../provider.js';
import { startUpstream } from '../servers/upstream.js';
import { authorizePath, exchange, profile } from './flows.js';
import { ADMIN_KEY } from './hand-off.js';
import { Visitor } from './visitor.js';

export const grace = { sub: 'u-1', name: 'Grace Hopper', email: 'grace@example.test', email_verified: true };

/** Foyer, with a provider for each of `ids`. `entry` adds to their entries in the seed. */
export async function startWithProviders({ ids = ['corp'], entry, ...settings } = {}) {
  const upstreams = await Promise.all(ids.map((id) => startUpstream(id)));
  const seed = seedWith(({ seed }) => {
    seed.users[0].accountId = 'pat-7';
    seed.providers = upstreams.map((upstream) => ({ ...upstream.seed, ...entry }));
  });
  const options = { seed, adminKey: ADMIN_KEY, ...settings };
  const foyer = await startProvider(options);
  for (const upstream of upstreams) upstream.admit(foyer.url);
  const [corp] = upstreams;

  /** The page that leaves for the provider. */
  async function leave(path = authorizePath({ state: 'kept' }), upstream = corp, visitor = new Visitor(foyer)) {
    const page = await visitor.open(path);
    return page.location ? page : page.press(`Continue with ${upstream.seed.name}`);
  }
  const signIn = async (person, path = '/account', upstream = corp) =>
    upstream.pass(await leave(path, upstream), person);
  async function profileOf(person, upstream = corp) {
    const page = await signIn(person, authorizePath(), upstream);
    const { code } = (page.location ? page : await page.submit()).answer;
    return (await profile(foyer, (await exchange(foyer, code)).body.access_token)).body;
  }
  return { foyer, options, corp, upstreams, leave, signIn, profileOf };
}
