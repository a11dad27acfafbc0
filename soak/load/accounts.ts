// What users and the operator do to an account.
import { TOTP } from 'otpauth';
import { type Account, accountOf, checkEverything, expectStatus, same } from '../model/checks.js';
import { type Connection, isSignedIn, type Person } from '../model/person.js';
import { Browser } from '../rig/browser.js';
import {
  asksForCode,
  newPassword,
  passwordWorks,
  REDIRECTS,
  signIn,
  signOut,
  TOTP_STEP,
  tryPassword,
} from './signing-in.js';
import { deleteRegistration } from './tokens.js';

/** Foyer mails an address this many links a day without a wait. */
const RESETS_PER_DAY = 3;

function patch(person: Person, changes: Partial<Account>): Promise<boolean> {
  return person.site.settle(
    async () => expectStatus(await person.site.admin('PATCH', person.path, changes), 200),
    async () => {
      const account = await accountOf(person);
      return Object.entries(changes).every(([field, value]) => account?.[field as keyof Account] === value);
    },
  );
}

function connectionsWith({ connections }: Person, scope: string): Connection[] {
  return [...connections.values()].filter(({ client }) => client.scope.includes(scope));
}

export async function rename(person: Person): Promise<void> {
  const name = `Person ${person.number} ${person.dice.below(1e9)}`;
  if (!(await patch(person, { name }))) return;
  person.name = name;
  person.owesNotice('profile.changed', connectionsWith(person, 'profile'));
}

export async function confirmAddress(person: Person): Promise<void> {
  const { site, browser } = person;
  const [link] = site.post.of(person.mailKey('confirm')).got.values();
  if (person.isConfirmed || !link) return;
  const page = person.generation === 0 ? await browser?.open(link) : undefined;
  person.isConfirmed = await (browser && page
    ? site.settle(
        async () => expectStatus(await browser.submit(page, 'button'), ...REDIRECTS),
        async () => (await accountOf(person))?.emailVerified === true,
      )
    : patch(person, { emailVerified: true }));
  if (person.isConfirmed) person.owesNotice('profile.changed', connectionsWith(person, 'openid'));
}

export async function disable(person: Person): Promise<void> {
  if (!(await patch(person, { disabled: true }))) return;
  person.status = 'disabled';
  person.accessEnded();
  person.owesNotice('account.disabled', person.connections.values());
  if (person.password) same('Whether a disabled user signs in', await passwordWorks(person, person.password), false);
}

export async function enable(person: Person): Promise<void> {
  if (!(await patch(person, { disabled: false }))) return;
  person.status = 'active';
  person.owesNotice('account.enabled', person.connections.values());
}

export async function signOutByOperator(person: Person): Promise<void> {
  const { site, browser } = person;
  if (!browser) return;
  const happened = await site.settle(
    async () => expectStatus(await site.admin('POST', `${person.path}/sign-out`), 204),
    async () => !(await isSignedIn(browser.copy())),
  );
  if (happened) person.accessEnded();
}

async function replacePassword(person: Person, replace: (password: string) => Promise<unknown>): Promise<boolean> {
  const [old = '', password] = [person.password, newPassword(person)];
  const happened = await person.site.settle(
    () => replace(password),
    () => passwordWorks(person, password),
  );
  if (!happened) return false;
  person.password = password;
  person.accessEnded();
  person.owesMail('passwordChanged');
  person.spend('an old password', () => passwordWorks(person, old));
  return true;
}

export async function resetByOperator(person: Person): Promise<void> {
  if (!person.password) return;
  const happened = await replacePassword(person, async (password) =>
    expectStatus(await person.site.admin('POST', `${person.path}/reset-password`, { password }), 200),
  );
  if (happened && !person.isConfirmed) for (const each of person.connections.values()) person.disconnected(each);
}

/** Asks for the mail. A later turn uses it, once it has come. */
export async function resetByMail(person: Person): Promise<void> {
  const { site, awaitedReset, generation } = person;
  if (!person.password || !person.isConfirmed || person.factor) return;
  const { owed, possible, got } = site.post.of(person.mailKey('reset'));
  // With a mail still under way, there is no telling which link is the latest.
  if (got.size < owed + possible) return;
  const browser = new Browser(site, 'form');
  if (!awaitedReset) return askForReset(person, browser);

  const link = [...got.values()].at(-1) ?? '';
  const opens = async (): Promise<boolean> => (await browser.copy().request(link)).status === 200;
  same('Whether a reset link opens', await opens(), awaitedReset.generation === generation);
  person.awaitedReset = undefined;
  if (awaitedReset.generation !== generation) return;
  const page = await browser.open(link);
  const removesApps = person.dice.oneIn(2);
  const happened = await replacePassword(person, async (password) => {
    const values = { password, ...(removesApps && { remove_apps: 'on' }) };
    expectStatus(await browser.submit(page, '[name=password]', values), ...REDIRECTS);
  });
  if (!happened) return;
  person.spend('a used reset link', opens);
  if (removesApps) for (const each of person.connections.values()) person.disconnected(each);
}

async function askForReset(person: Person, browser: Browser): Promise<void> {
  if (person.resetsAsked++ >= RESETS_PER_DAY) return;
  const signInPage = await browser.open('/ap/adam');
  const page = await browser.open(signInPage.dom.querySelector('a[href^="/ap/forgot"]')?.getAttribute('href') ?? '');
  const answer = await browser.submit(page, '[name=email]', { email: person.email }).catch((error: unknown) => {
    person.owesMail('reset', false);
    throw error;
  });
  expectStatus(answer, 200);
  person.owesMail('reset');
  person.awaitedReset = { generation: person.generation };
}

async function hasFactor(person: Person): Promise<boolean> {
  return asksForCode((await tryPassword(person, person.password ?? '')).page);
}

export async function addFactor(person: Person): Promise<void> {
  if (!person.password || !person.isConfirmed || person.factor) return;
  // It takes a recent sign-in.
  await signOut(person);
  if (person.browser) return;
  const browser = await signIn(person);
  const page = await browser.open('/account/security/authenticator');
  const shownOn = ({ dom }: typeof page): string => dom.querySelector('.copyable code')?.text ?? '';
  const totp = new TOTP({ secret: shownOn(page).replaceAll(' ', '') });
  const lastStep = Math.floor(Date.now() / TOTP_STEP);
  const code = totp.generate({ timestamp: lastStep * TOTP_STEP });
  let recoveryCodes: string[] = [];
  const happened = await person.site.settle(
    async () => {
      recoveryCodes = shownOn(expectStatus(await browser.submit(page, '[name=code]', { code }), 200)).split('\n');
    },
    () => hasFactor(person),
  );
  if (!happened) return;
  person.factor = { totp, lastStep, recoveryCodes };
  person.generation++;
  person.owesMail('factorAdded');
}

export async function resetFactor(person: Person): Promise<void> {
  if (!person.factor) return;
  const happened = await person.site.settle(
    async () => expectStatus(await person.site.admin('POST', `${person.path}/reset-second-factor`), 200),
    async () => !(await hasFactor(person)),
  );
  if (!happened) return;
  person.factor = undefined;
  person.accessEnded();
  person.owesMail('factorRemoved');
}

export async function leave(person: Person): Promise<void> {
  // Deleting would hide whatever had been lost before.
  await checkEverything(person);
  await deleteRegistration(person);
  const happened = await person.site.settle(
    async () => expectStatus(await person.site.admin('DELETE', person.path), 204),
    async () => (await accountOf(person)) === undefined,
  );
  if (!happened) return;
  person.status = 'deleted';
  person.accessEnded();
  person.owesNotice('account.deleted', person.connections.values());
  person.owesMail('deleted');
}
