// The ways to an account and to a session.
import { accountOf, bodyOf, expectStatus, POSTAL_CODE, same } from '../model/checks.js';
import { isSignedIn, type Person } from '../model/person.js';
import { Browser, type Page } from '../rig/browser.js';

export const TOTP_STEP = 30_000;
export const REDIRECTS: number[] = [302, 303];

export function newPassword({ dice }: Person): string {
  return `walnut ${dice.below(1e9)} ladder ${dice.below(1e9)}`;
}

export async function arrive(person: Person): Promise<void> {
  const way = person.dice.pick([signUp, signUp, beCreated, beHandedOver]);
  await way?.(person);
}

async function signUp(person: Person): Promise<void> {
  const { site, name, email } = person;
  const password = newPassword(person);
  const find = async (): Promise<string | undefined> =>
    bodyOf<{ items: { accountId: string }[] }>(await site.admin('GET', `/users?search=${email}`), 200).items[0]
      ?.accountId;
  const browser = new Browser(site, 'form');
  const signInPage = await browser.open('/ap/adam');
  const form = await browser.open(signInPage.dom.querySelector('a[href^="/ap/register"]')?.getAttribute('href') ?? '');
  const values = { name, email, password, postal_code: POSTAL_CODE, remember: 'on' };
  const happened = await site.settle(
    async () => {
      expectStatus(await browser.submit(form, '[name=password]', values), ...REDIRECTS);
      person.browser = browser;
    },
    async () => (await find()) !== undefined,
  );
  if (!happened) return;
  const accountId = await site.patiently(find);
  same('Whether the new account exists', accountId !== undefined, true);
  person.born(String(accountId));
  person.password = password;
  person.isConfirmed = false;
  person.owesMail('confirm');
}

function detailsOf({ accountId, name, email }: Person): object {
  return { accountId, name, email, emailVerified: true, postalCode: POSTAL_CODE };
}

async function beCreated(person: Person): Promise<void> {
  const password = newPassword(person);
  person.accountId = `made-${person.number}`;
  const happened = await person.site.settle(
    async () => expectStatus(await person.site.admin('POST', '/users', { ...detailsOf(person), password }), 201),
    async () => (await accountOf(person)) !== undefined,
  );
  if (!happened) return;
  person.born(person.accountId);
  person.password = password;
}

async function beHandedOver(person: Person): Promise<void> {
  person.accountId = `handed-${person.number}`;
  await handOver(person);
}

async function handOver(person: Person): Promise<Browser> {
  const { site } = person;
  const browser = new Browser(site, 'handOff');
  const id = new URL((await browser.open('/ap/adam')).location).searchParams.get('login_request');
  // An accept is safe to repeat.
  const accepted = await site.patiently(() =>
    site.admin('POST', `/login-requests/${id}/accept`, { ...detailsOf(person), remember: true }),
  );
  const { redirectTo = '' } = bodyOf(accepted, 200);
  if (person.status === 'unborn') person.born(person.accountId);
  const before = browser.copy();
  expectStatus(await browser.request(redirectTo), ...REDIRECTS);
  person.spend('a used way back from a hand-off', async () => {
    const again = before.copy();
    await again.request(redirectTo);
    return isSignedIn(again);
  });
  person.browser = browser;
  return browser;
}

/** In a new browser. A right password is answered with a redirect. */
export async function tryPassword(person: Person, password: string): Promise<{ browser: Browser; page: Page }> {
  const browser = new Browser(person.site, 'form');
  const values = { email: person.email, password, remember: 'on' };
  return { browser, page: await browser.submit(await browser.open('/ap/adam'), '[name=password]', values) };
}

export async function passwordWorks(person: Person, password: string): Promise<boolean> {
  return expectStatus((await tryPassword(person, password)).page, ...REDIRECTS, 400, 401, 403).location !== '';
}

export function asksForCode(page: Page): boolean {
  return expectStatus(page, ...REDIRECTS).location.startsWith('/ap/second-factor');
}

export async function signIn(person: Person): Promise<Browser> {
  if (person.password === undefined) return handOver(person);
  const { browser, page } = await tryPassword(person, person.password);
  same('Whether a second factor is asked for', asksForCode(page), person.factor !== undefined);
  if (person.factor) await giveCode(person, browser, await browser.follow(page));
  person.browser = browser;
  return browser;
}

/** The authenticator's next code, unless that has been used. Foyer takes the one of the coming step too. */
function nextTotp({ factor }: Person): string | undefined {
  const step = Math.floor(Date.now() / TOTP_STEP) + 1;
  if (!factor || step <= factor.lastStep) return undefined;
  factor.lastStep = step;
  return factor.totp.generate({ timestamp: step * TOTP_STEP });
}

async function giveCode(person: Person, browser: Browser, page: Page): Promise<void> {
  const give = async (code: string): Promise<unknown> =>
    expectStatus(await browser.submit(page, '[name=code]', { code }), ...REDIRECTS);
  const totp = nextTotp(person);
  if (totp) return void (await give(totp));
  const code = person.factor?.recoveryCodes.pop() ?? '';
  await give(code).catch((error: unknown) => {
    person.owesMail('recoveryCodeUsed', false);
    throw error;
  });
  person.owesMail('recoveryCodeUsed');
  person.spend('a used recovery code', async () => {
    if (!person.factor || person.status !== 'active') return false;
    const again = await tryPassword(person, person.password ?? '');
    return (
      (await again.browser.submit(await again.browser.follow(again.page), '[name=code]', { code })).location !== ''
    );
  });
}

export async function signedIn(person: Person): Promise<Browser> {
  return person.browser ?? signIn(person);
}

export async function signOut(person: Person): Promise<void> {
  const { site, browser } = person;
  if (!browser) return;
  const page = await browser.open('/ap/adam');
  const csrf = page.dom.querySelector('[name=csrf]')?.getAttribute('value') ?? '';
  const happened = await site.settle(
    async () => expectStatus(await browser.copy().request('/ap/signout', [['csrf', csrf]]), ...REDIRECTS),
    async () => !(await isSignedIn(browser.copy())),
  );
  if (happened) person.signedOut();
}
