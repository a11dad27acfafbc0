import { audit } from '../../access/audit.js';
import { endAccess, onlySession, withAccess } from '../../access/generation.js';
import { createLink, type Errand, type MailedLink } from '../../access/links.js';
import { sendMail, sendWarning, withMailAllowance, withResetAllowance } from '../../access/mailing.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import { storeProfile } from '../changes.js';
import { removeApps } from '../connected-apps.js';
import type { AccountDeps } from '../deps.js';
import { checkSecondFactor, hasAuthenticator } from '../factors/authenticator.js';
import { findOwnAccount } from '../finding-users.js';
import type { Guesser, PasswordRefusal } from '../sign-in/credentials.js';
import { hashPassword } from './hash.js';
import { checkNewPassword, type PasswordProblem } from './policy.js';

export type ResetResult =
  | { outcome: 'reset'; user: User; removedApps: number; hadCode: boolean }
  | { outcome: 'refused'; problem: PasswordProblem }
  | { outcome: 'wrongCode'; refusal: PasswordRefusal }
  | { outcome: 'spent' };

/** Returns the milliseconds to wait, or 0, whether or not the address has an account. */
export function askForReset(outer: AccountDeps, email: string, errand: Errand, address: string): Promise<number> {
  return withMailAllowance(outer, { kind: 'reset', to: email, address }, async (deps) => {
    const user = await findOwnAccount(deps, email);
    if (!user || user.disabled) return;
    await withResetAllowance(deps, user, async (allowed) => {
      const token = await createLink(allowed, 'reset', user, { errand });
      await sendMail(allowed, user, { kind: 'resetPassword', token });
    });
  });
}

export async function resetPassword(
  outer: AccountDeps,
  user: User,
  link: MailedLink<'reset'>,
  form: { password: string; code: string; removeApps: boolean },
  guesser: Guesser,
): Promise<ResetResult> {
  const problem = await checkNewPassword(outer.accountPolicy, form.password, [user.name, user.email]);
  if (problem) return { outcome: 'refused', problem };
  // The mailbox stands in for the password, not for the second factor.
  const hadCode = await hasAuthenticator(outer, user);
  const refusal = hadCode && (await checkSecondFactor(outer, user, form.code, guesser, 'resetLink'));
  if (refusal) return { outcome: 'wrongCode', refusal };
  const passwordHash = await hashPassword(form.password);
  return withAccess(outer, user, async (deps): Promise<ResetResult> => {
    if (!(await deps.store.links.spend(link.tokenHash))) return { outcome: 'spent' };
    const reset = await takeAccountBack(deps, user, passwordHash, form.removeApps);
    await storeProfile(deps, user.id, { emailVerified: true });
    await audit(deps, 'password-reset', { userId: user.id });
    return { outcome: 'reset', user: { ...reset.user, emailVerified: true }, removedApps: reset.removedApps, hadCode };
  });
}

/** What every reset does, by mail or by the operator. Call it inside a transaction. */
export async function takeAccountBack(
  deps: AccountDeps,
  user: User,
  passwordHash: string,
  alsoFromApps: boolean = false,
): Promise<{ user: User; removedApps: number }> {
  return {
    user: await replacePassword(deps, user, passwordHash),
    // A stranger may have registered an address that was never confirmed, and must keep no way in.
    removedApps: alsoFromApps || !user.emailVerified ? await removeApps(deps, user, 'reset') : 0,
  };
}

/** The caller must have checked the present password. */
export async function changePassword(
  outer: AccountDeps,
  session: Session,
  password: string,
): Promise<PasswordProblem | undefined> {
  const { user } = session;
  const problem = await checkNewPassword(outer.accountPolicy, password, [user.name, user.email]);
  if (problem) return problem;
  const passwordHash = await hashPassword(password);
  await withAccess(outer, user, (deps) => replacePassword(deps, user, passwordHash, session));
  return undefined;
}

async function replacePassword(deps: AccountDeps, user: User, passwordHash: string, kept?: Session): Promise<User> {
  const changed = await endAccess(deps, user, kept && onlySession(kept));
  await deps.store.users.update(user.id, { passwordHash });
  await audit(deps, 'password-changed', { userId: user.id });
  await sendWarning(deps, user, { kind: 'passwordChanged' });
  return { ...changed, passwordHash };
}
