// The assistants' URLs are only compared. A Visitor stops at a redirect that leaves the provider.
import { expect, test } from 'vitest';
import { factsOf, openShop, problemsOf } from '../support/people/console.js';
import { basic, DAY, form, pat, post, profile } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const alexa = ['pitangui.amazon.com', 'layla.amazon.com', 'alexa.amazon.co.jp'].map(
  (host) => `https://${host}/api/skill/link/M2ABCDEFGHIJKL`,
);
const google = ['oauth-redirect', 'oauth-redirect-sandbox'].map(
  (name) => `https://${name}.googleusercontent.com/r/my-lights-4f2a`,
);

const openPreset = async (provider, name) => (await openShop(provider)).follow(`Link to ${name}`);
const cardOn = (page) => Object.assign(page, { dom: page.dom.querySelector(new URL(page.url).hash) });
const addLink = async (provider, name, id) => cardOn(await (await openPreset(provider, name)).press('Create', { id }));
const warningsOn = (page) => page.dom.querySelectorAll('.notice.warning').map((notice) => notice.text);

test.each([
  ['Alexa', 'M2ABCDEFGHIJKL', alexa, 'Ihr Konto mit Alexa verknüpft'],
  ['Google Home', 'my-lights-4f2a', google, 'autorisieren Sie Google, Ihre Geräte zu steuern'],
])('%s links with what the card shows, and stays linked, under --strict-mode on', async (name, id, urls, sentence) => {
  const provider = await startProvider({ strictMode: 'on' });
  const card = await addLink(provider, name, id);
  const [authorizationUrl, tokenUrl, client_id, scopes] = ['Authorization URL', 'Token URL', 'Client ID', 'Scopes'].map(
    (label) => factsOf(card, label)[0],
  );
  const client_secret = (await card.follow('Show Secret')).dom.querySelector('.copyable code').text;
  expect([scopes, warningsOn(card)]).toEqual(['profile', []]);
  const path = tokenUrl.replace(provider.url, '');
  const byBasic = (values) => post(provider, path, values, basic(`${client_id}:${client_secret}`));
  const inBody = (values) => post(provider, path, { ...values, client_id, client_secret });

  const state = 'Ab0-_+/='.repeat(200);
  const links = [];
  for (const [index, redirect_uri] of urls.entries()) {
    const request = form({ client_id, redirect_uri, state, response_type: 'code', user_locale: 'de-DE' });
    let page = await (await new Visitor(provider).open(`${authorizationUrl}?${request}`)).submit(pat);
    if (index === 0) expect(page.text).toContain(sentence);
    if (page.field('decision')) page = await page.submit();
    expect([page.location.split('?')[0], page.answer.state]).toEqual([redirect_uri, state]);
    const send = index === 0 ? byBasic : inBody;
    const { body } = await send({ grant_type: 'authorization_code', code: page.answer.code, redirect_uri });
    expect(body).toMatchObject({ expires_in: 3600, scope: 'profile' });
    links.push(body.refresh_token);
  }
  for (const send of [byBasic, inBody]) {
    for (const refresh_token of links) {
      const { body } = await send({ grant_type: 'refresh_token', refresh_token });
      expect((await profile(provider, body.access_token)).body.email).toBe(pat.email);
    }
    provider.advance(200 * DAY);
    await provider.server.background.sweep.run();
  }
});

const shared = sharedProvider();

test.each([
  ['Alexa', ' m2abcdefghijkl ', alexa],
  ['Alexa', `${alexa[1]}/`, alexa],
  ['Alexa', alexa.join(' '), alexa],
  ['Alexa', alexa.join(''), alexa],
  ['Google Home', 'My-Lights-4f2a', google],
  ['Google Home', google[1], google],
])('%s takes %j', async (name, id, urls) => {
  expect(factsOf(await addLink(shared, name, id), 'Allowed Return URLs')[0].match(/https:.*?(?=\s*https:|$)/g)).toEqual(
    urls,
  );
});

test.each([
  ['Alexa', '', 'Fill this in'],
  ['Alexa', 'amzn1.ask.skill.1234', 'Use the vendor id'],
  ['Alexa', google[0], 'Use the vendor id'],
  ['Google Home', 'My Lights', 'Use the project’s id'],
  ['Google Home', '123456789012', 'Use the project’s id'],
])('%s refuses %j, and keeps it in the form', async (name, id, message) => {
  const page = await (await openPreset(shared, name)).press('Create', { id });
  expect([page.status, problemsOf(page)]).toEqual([400, [expect.stringContaining(message)]]);
  expect(page.field('id').getAttribute('value') ?? '').toBe(id);
});

test.each([
  ['Alexa', { maxRefreshIdleLife: '180d' }, []],
  ['Alexa', { maxRefreshIdleLife: '90d' }, [/unused for 90 days.*--max-refresh-idle-life/]],
  ['Google Home', { maxRefreshIdleLife: '180d' }, [/unused for 180 days/]],
  ['Alexa', { maxRefreshTotalLife: '365d' }, [/after 365 days.*--max-refresh-total-life/]],
])('for %s, the operator’s %j gives its warnings before and after', async (name, bounds, warnings) => {
  const provider = await startProvider(bounds);
  const expected = warnings.map((warning) => expect.stringMatching(warning));
  expect(warningsOn(await openPreset(provider, name))).toEqual(expected);
  expect(warningsOn(await addLink(provider, name, 'abcdefgh'))).toEqual(expected);
});

test('the card warns of an edit that would break the link', async () => {
  const edit = await (await addLink(shared, 'Alexa', 'abcdefgh')).follow('Edit');
  const values = { strict: 'on', refreshTotalLife: '30d', defaultScopes: '', requirePushedRequests: 'on' };
  expect(warningsOn(cardOn(await edit.press('Save', values)))).toEqual(
    ['push', 'strict mode', 'total life', 'default scopes'].map((words) => expect.stringContaining(words)),
  );
});
