// Everything that grants access, against everything that ends it. docs/operators/ending-access.md shows the same table.
import { TOTP } from 'otpauth';
import { describe, expect, test, vi } from 'vitest';
import { succeed } from '../support/operator.js';
import { enrol } from '../support/people/authenticator.js';
import {
  authorize,
  authorizePath,
  blog,
  codeFor,
  codePair,
  enterCode,
  exchange,
  logIn,
  openAs,
  pat,
  poll,
  profile,
  robin,
  signUp,
  zoe,
} from '../support/people/flows.js';
import { PASSKEY_ORIGIN, Passkey } from '../support/people/passkey.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const NEW_PASSWORD = 'a brand new garden gate';
const seed = (change) =>
  seedWith((parts) => {
    parts.seed.companies[0].members.push(zoe.email);
    change?.(parts);
  });

/** Pat's account, with a browser of its owner's, and one in other hands that has come in `by` a code or the passkey. */
async function setUp({ by = 'code', hasAuthenticator = true } = {}) {
  const provider = await startProvider({ publicUrl: PASSKEY_ORIGIN, seed: seed() });
  const authenticator = hasAuthenticator ? await enrol(provider, pat) : undefined;
  const signIn = async (visitor = new Visitor(provider)) => {
    const page = await openAs(provider, { ...pat, remember: 'on' }, '/account', visitor);
    return authenticator ? page.submit({ code: authenticator.nextCode() }) : page;
  };
  const { visitor: owner } = await signIn();
  const passkey = new Passkey();
  await passkey.addOn(await owner.open('/account/security/new-passkey'));
  const { visitor: other } = await (by === 'code'
    ? signIn()
    : passkey.useOn(await new Visitor(provider).open('/account')));
  const linkTo = async (address) =>
    (await provider.newMail())
      .findLast(({ to, link }) => to === address && link?.includes('token='))
      .link.replace(PASSKEY_ORIGIN, '');
  const resetLink = async () => {
    await (await new Visitor(provider).open('/ap/forgot')).submit({ email: pat.email });
    return linkTo(pat.email);
  };
  return { provider, owner, other, passkey, authenticator, linkTo, resetLink };
}

const command = (...args) => ({ end: ({ provider }) => succeed(provider, ...args) });
const owners = (path, act) => ({ end: async ({ owner }) => act(await owner.open(path)) });
const companyPage = async (visitor) => (await visitor.open('/console')).follow('Company settings');

function mailedReset(values) {
  return {
    async end({ owner, resetLink, authenticator }) {
      const form = await owner.open(await resetLink());
      const page = await form.submit({ password: NEW_PASSWORD, code: authenticator.nextCode(), ...values });
      expect(page.title).toBe('Your password is changed');
    },
  };
}

/** These end all that was begun with the account. Each says whether its apps' tokens go too. */
const accountEndings = {
  'a reset': mailedReset(),
  'a reset that removes the apps': { ...mailedReset({ remove_apps: 'on' }), endsTokens: true },
  "the operator's reset": command('users', 'reset-password', pat.email),
  'a change of password': owners('/account/password', (form) =>
    form.submit({ password: pat.password, new_password: NEW_PASSWORD }),
  ),
  'a new authenticator app': {
    hasAuthenticator: false,
    async end({ provider, owner }) {
      const form = await owner.open('/account/security/authenticator');
      expect((await form.press('Turn on', { code: codeOn(provider, form) })).title).toBe('Save your recovery codes');
    },
  },
  'a removed authenticator app': owners('/account/security/authenticator', (page) => page.press('Turn off')),
  'a removed passkey': {
    by: 'passkey',
    end: async ({ owner, passkey }) => (await owner.open(`/account/security/passkey?id=${passkey.id}`)).press('Remove'),
  },
  "the operator's removal of all factors": command('users', 'reset-second-factor', pat.email),
  'signing the other browsers out': owners('/account/security', (page) => page.press('Sign out all others')),
  'disabling, even once it is undone': {
    async end({ provider }) {
      for (const verb of ['disable', 'enable']) await succeed(provider, 'users', verb, pat.email);
    },
  },
  'deleting the account': { ...command('users', 'delete', pat.email, '--yes'), endsTokens: true },
  'revoking everything': { ...command('tokens', 'revoke', '--all', '--yes'), endsTokens: true },
};

function codeOn(provider, form) {
  const secret = form.dom.querySelector('.copyable code').text.replaceAll(' ', '');
  return new TOTP({ secret }).generate({ timestamp: provider.now });
}

describe('what was already issued', () => {
  /** Gets one of everything through the other browser. The function returned names those that still work. */
  async function issueEverything({ provider, other, authenticator, linkTo, resetLink }) {
    const tokens = await logIn(provider, {}, { visitor: other });
    const code = await codeFor(provider, {}, { visitor: other });
    const pair = (await codePair(provider)).body;
    await (await enterCode(provider, pair.user_code, { visitor: other })).press('Allow');
    await (await other.open('/account/email')).press('Send link', {
      email: 'new@example.test',
      password: pat.password,
    });
    const addressLink = await linkTo('new@example.test');
    await (await companyPage(other)).press('Add member', { email: robin.email });
    const invitation = await linkTo(robin.email);
    const { visitor: invited } = await signUp(provider, robin, '/account');
    const reset = await resetLink();
    const halfway = authenticator && (await openAs(provider, pat, '/account'));
    const shows = async (visitor, path, title) => (await visitor.open(path)).title.startsWith(title);
    const stranger = new Visitor(provider);
    const probes = {
      session: () => shows(other, '/account', 'Your Account'),
      halfFinishedSignIn: () =>
        halfway &&
        shows(halfway.visitor, new URL(halfway.url).pathname + new URL(halfway.url).search, 'Enter your code'),
      code: async () => (await exchange(provider, code)).status === 200,
      deviceApproval: async () => (await poll(provider, pair)).status === 200,
      addressLink: () => shows(stranger, addressLink, 'Confirm your address'),
      resetLink: () => shows(stranger, reset, 'Choose a new password'),
      invitation: () => shows(invited, invitation, 'Join'),
      browserMark: () => isKnownBrowser(provider, mark),
      token: async () => (await profile(provider, tokens.access_token)).status === 200,
    };
    const mark = await other.cookie('foyer_browser');
    return async () => {
      const working = [];
      for (const [name, works] of Object.entries(probes)) if (await works()) working.push(name);
      return working;
    };
  }

  /** Only a known browser may go on guessing once its network has had its share. */
  async function isKnownBrowser(provider, mark) {
    const guess = async (cookie) => {
      const visitor = new Visitor(provider, { address: '10.9.9.9' });
      if (cookie) await visitor.jar.setCookie(cookie, provider.url);
      return (await openAs(provider, { ...pat, password: 'a wrong guess' }, '/account', visitor)).status;
    };
    while ((await guess()) !== 429);
    return (await guess(`foyer_browser=${mark}`)) !== 429;
  }

  const EVERYTHING = [
    'session',
    'halfFinishedSignIn',
    'code',
    'deviceApproval',
    'addressLink',
    'resetLink',
    'invitation',
    'browserMark',
    'token',
  ];
  const allBut = (...ended) => EVERYTHING.filter((name) => !ended.includes(name));

  const table = [
    ...Object.entries(accountEndings).map(([name, ending]) => [name, ending, ending.endsTokens ? [] : ['token']]),
    [
      'a new password in the seed',
      {
        end: ({ provider }) =>
          provider.restartInPlace({
            publicUrl: PASSKEY_ORIGIN,
            seed: seed(({ seed }) => Object.assign(seed.users[0], { password: NEW_PASSWORD })),
          }),
      },
      ['token'],
    ],
    [
      'a change of address',
      {
        async end({ owner, linkTo }) {
          await (await owner.open('/account/email')).press('Send link', {
            email: 'own@example.test',
            password: pat.password,
          });
          await (await owner.open(await linkTo('own@example.test'))).submit();
        },
      },
      ['session', 'token'],
    ],
    ['removing the app', owners('/ap/adam', (page) => page.press('Remove')), allBut('code', 'deviceApproval', 'token')],
    ['suspending the app', command('apps', 'suspend', 'shop-web'), allBut('code', 'deviceApproval', 'token')],
    [
      'removing the member',
      {
        end: async ({ provider }) =>
          (await companyPage((await openAs(provider, zoe, '/account')).visitor)).press(`Remove ${pat.email}`),
      },
      allBut('invitation'),
    ],
    [
      'a further passkey, which takes nothing away',
      owners('/account/security/new-passkey', (page) => new Passkey().addOn(page)),
      EVERYTHING,
    ],
  ];

  test.each(table)('after %s', async (_name, ending, left) => {
    const account = await setUp(ending);
    const stillWorking = await issueEverything(account);
    await ending.end(account);
    expect(await stillWorking()).toEqual(left);
  });
});

describe('what was under way', () => {
  /** Stops a request when it has shown who is asking, and is about to write. */
  async function stopBeforeWriting({ server: { deps } }, send) {
    // Saving the metrics is a transaction too.
    await deps.activity.flush();
    let goOn;
    let spies;
    let answer;
    await new Promise((stopped, failed) => {
      const gate = new Promise((resolve) => {
        goOn = resolve;
      });
      spies = [
        [deps.store, 'transaction'],
        [deps.store.codes, 'add'],
      ].map(([target, name]) => {
        const write = target[name].bind(target);
        return vi.spyOn(target, name).mockImplementationOnce((...args) => {
          stopped();
          return gate.then(() => write(...args));
        });
      });
      answer = send();
      answer.then(({ title }) => failed(new Error(`It wrote nothing, and showed "${title}".`)), failed);
    });
    for (const spy of spies) spy.mockRestore();
    return () => {
      goOn();
      return answer;
    };
  }

  /** Each opens its page, and returns the last step. */
  function stepsOf({ provider, other, passkey, authenticator, linkTo, resetLink }) {
    const last = async (opening, act) => {
      const page = await opening;
      return () => act(page);
    };
    const signInPage = () => new Visitor(provider).open('/account');
    const move = (page) => page.press('Send link', { email: 'new@example.test', password: pat.password });
    const withCode = (values) => (page) => page.submit({ ...values, code: authenticator?.nextCode() });
    return {
      signIn: () => last(signInPage(), (page) => page.submit(pat)),
      ...(authenticator
        ? {
            secondFactor: () => last(openAs(provider, pat, '/account'), withCode()),
            turnOff: () => last(other.open('/account/security/authenticator'), (page) => page.press('Turn off')),
            recoveryCodes: () =>
              last(other.open('/account/security/authenticator'), (page) => page.press('New recovery codes')),
          }
        : {
            addAuthenticator: () =>
              last(other.open('/account/security/authenticator'), (page) =>
                page.press('Turn on', { code: codeOn(provider, page) }),
              ),
          }),
      passkeySignIn: () => last(signInPage(), (page) => passkey.useOn(page)),
      addPasskey: () => last(other.open('/account/security/new-passkey'), (page) => new Passkey().addOn(page)),
      firstConsent: () => last(other.open(authorizePath({ response_type: 'code' }, blog)), (page) => page.submit()),
      laterLogin: () => last(other.open(authorizePath()), (page) => page.submit()),
      implicitLogin: () => last(other.open(authorizePath({ response_type: 'token' })), (page) => page.submit()),
      deviceApproval: async () =>
        last(enterCode(provider, (await codePair(provider)).body.user_code, { visitor: other }), (page) =>
          page.press('Allow'),
        ),
      changePassword: () =>
        last(other.open('/account/password'), (page) =>
          page.submit({ password: pat.password, new_password: 'in other hands from now on' }),
        ),
      askForAddress: () => last(other.open('/account/email'), move),
      async confirmAddress() {
        await move(await other.open('/account/email'));
        return last(new Visitor(provider).open(await linkTo('new@example.test')), (page) =>
          page.submit({ password: pat.password }),
        );
      },
      reset: async () =>
        last(new Visitor(provider).open(await resetLink()), withCode({ password: 'in other hands from now on' })),
      deleteAccount: () => last(other.open('/account/delete'), (page) => page.submit({ password: pat.password })),
      invite: () => last(companyPage(other), (page) => page.press('Add member', { email: robin.email })),
      registerApp: async () =>
        last((await other.open('/console')).follow('Register'), (page) =>
          page.submit({ name: 'Late', privacy_url: 'https://late.test' }),
        ),
    };
  }

  const LASTING = [
    'users',
    'sessions',
    'links',
    'passkeys',
    'authenticators',
    'authorizations',
    'applications',
    'device_pairs',
  ];

  async function lastingRows(provider) {
    const dump = await provider.dump();
    // A code that was right is used up, whatever comes of it.
    for (const row of dump.authenticators) row.last_step = undefined;
    return LASTING.map((table) => dump[table]);
  }

  test.each(Object.entries(accountEndings))('comes to nothing after %s', async (_name, ending) => {
    const account = await setUp(ending);
    const { provider, other } = account;
    await authorize(provider, {}, { visitor: other });
    const stopped = {};
    for (const [name, open] of Object.entries(stepsOf(account)))
      stopped[name] = await stopBeforeWriting(provider, await open());

    await ending.end(account);
    const before = await lastingRows(provider);
    const gotThrough = [];
    for (const [name, goOn] of Object.entries(stopped)) {
      const page = await goOn();
      const isRefused = page.location
        ? page.answer.code && (await exchange(provider, page.answer.code)).body.error === 'invalid_grant'
        : page.status === 403 || page.status === 400 || page.title === 'Sign in';
      if (!isRefused) gotThrough.push(`${name}: ${page.status} ${page.title}`);
    }
    expect(gotThrough).toEqual([]);
    expect(await lastingRows(provider)).toEqual(before);
  });

  test('no browser stays in whose password was being checked during a change of it', async () => {
    const provider = await startProvider();
    const form = await openAs(provider, pat, '/account/password');
    const pages = await Promise.all(Array.from({ length: 8 }, () => new Visitor(provider).open('/account')));
    let isChanged = false;
    const keepSigningIn = async (page) => {
      while (!isChanged && (await page.submit(pat)).status === 200);
    };
    const flood = Promise.all(pages.map(keepSigningIn));
    const changed = await form.submit({ password: pat.password, new_password: NEW_PASSWORD });
    isChanged = true;
    await flood;
    expect(changed.text).toContain('Your password is changed');
    for (const { visitor } of pages) expect((await visitor.open('/account')).title).toBe('Sign in');
  });
});

test('removing a passkey signs out the browsers that it let in, and no others', async () => {
  const { provider, owner, other, passkey } = await setUp({ by: 'passkey', hasAuthenticator: false });
  const second = new Passkey();
  await second.addOn(await owner.open('/account/security/new-passkey'));
  const { visitor: bySecond } = await second.useOn(await new Visitor(provider).open('/account'));
  const { visitor: byPassword } = await openAs(provider, pat, '/account');
  await (await owner.open(`/account/security/passkey?id=${passkey.id}`)).press('Remove');
  const titles = await Promise.all(
    [other, owner, bySecond, byPassword].map(async (visitor) => (await visitor.open('/account')).title),
  );
  expect(titles).toEqual(['Sign in', 'Your Account', 'Your Account', 'Your Account']);
});

test("the operator's reset of an address that was never confirmed also ends its apps' tokens", async () => {
  const provider = await startProvider();
  const { answer } = await (await signUp(provider)).submit();
  const { access_token } = (await exchange(provider, answer.code)).body;
  expect((await profile(provider, access_token)).status).toBe(200);
  expect(await succeed(provider, 'users', 'reset-password', robin.email)).toContain('connected apps are removed');
  expect((await profile(provider, access_token)).body.error).toBe('invalid_token');
});
