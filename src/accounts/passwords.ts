import type { Session } from '../store/sessions.js';
import type { SignInMethod } from '../store/tables.js';
import type { User } from '../store/users.js';
import { audit } from './audit.js';
import { checkSecondFactor, hasAuthenticator } from './authenticator.js';
import { removeApps } from './connected-apps.js';
import { type AccountDeps, inTransaction } from './deps.js';
import { createLink, type Errand, type MailedLink } from './links.js';
import { sendMail, sendNotice, withMailAllowance } from './mailing.js';
import { hashPassword } from './password-hash.js';
import { checkNewPassword, type PasswordProblem } from './password-policy.js';
import { emailKeyOf } from './profile-fields.js';
import type { PasswordRefusal } from './sign-in.js';

export type ResetResult =
  | { outcome: 'reset'; user: User; removedApps: number; method: SignInMethod }
  | { outcome: 'refused'; problem: PasswordProblem }
  | { outcome: 'wrongCode'; refusal: PasswordRefusal }
  | { outcome: 'spent' };

/** Returns the milliseconds to wait, or 0, whether or not the address has an account. */
export function askForReset(outer: AccountDeps, email: string, errand: Errand, address: string): Promise<number> {
  return withMailAllowance(outer, { kind: 'reset', to: email, address }, async (deps) => {
    const user = await deps.store.users.findByEmail(emailKeyOf(email));
    if (!user || user.disabled) return;
    await sendMail(deps, user.email, {
      kind: 'resetPassword',
      token: await createLink(deps, 'reset', { userId: user.id, errand }),
    });
  });
}

export async function resetPassword(
  outer: AccountDeps,
  user: User,
  link: MailedLink<'reset'>,
  form: { password: string; code: string; removeApps: boolean },
): Promise<ResetResult> {
  const problem = await checkNewPassword(outer.accountPolicy, form.password, [user.name, user.email]);
  if (problem) return { outcome: 'refused', problem };
  // The mailbox stands in for the password, not for the second factor.
  const method = (await hasAuthenticator(outer, user)) ? 'passwordAndCode' : 'password';
  const refusal = method === 'passwordAndCode' && (await checkSecondFactor(outer, user, form.code));
  if (refusal) return { outcome: 'wrongCode', refusal };
  const passwordHash = await hashPassword(form.password);
  return inTransaction(outer, async (deps): Promise<ResetResult> => {
    if (!(await deps.store.links.spend(link.tokenHash))) return { outcome: 'spent' };
    await replacePassword(deps, user, passwordHash);
    await deps.store.users.update(user.id, { emailVerified: true });
    await audit(deps, 'password-reset', { userId: user.id });
    // A stranger may have registered an address that was never confirmed, and must keep no way in.
    const removedApps = form.removeApps || !user.emailVerified ? await removeApps(deps, user.id) : 0;
    return { outcome: 'reset', user: { ...user, passwordHash, emailVerified: true }, removedApps, method };
  });
}

/** The caller must have checked the present password. */
export async function changePassword(
  outer: AccountDeps,
  { user, idHash }: Session,
  password: string,
): Promise<PasswordProblem | undefined> {
  const problem = await checkNewPassword(outer.accountPolicy, password, [user.name, user.email]);
  if (problem) return problem;
  const passwordHash = await hashPassword(password);
  await inTransaction(outer, (deps) => replacePassword(deps, user, passwordHash, idHash));
  return undefined;
}

/** Whoever knew the old password loses what it got them: their sessions, and any change of address under way. */
export async function replacePassword(
  deps: AccountDeps,
  user: User,
  passwordHash: string,
  keptSession?: string,
): Promise<void> {
  await deps.store.users.update(user.id, { passwordHash });
  await deps.store.sessions.removeAllOf(user.id, keptSession);
  await deps.store.links.removeAllOf(user.id);
  await audit(deps, 'password-changed', { userId: user.id });
  await sendNotice(deps, user.email, { kind: 'passwordChanged' });
}
