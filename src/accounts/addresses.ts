import { audit } from '../access/audit.js';
import { endAccess, withAccess } from '../access/generation.js';
import { createLink, type Errand, type MailedLink } from '../access/links.js';
import { sendMail, sendWarning, withMailAllowance } from '../access/mailing.js';
import { emailKeyOf } from '../platform/email-address.js';
import type { User } from '../store/accounts/users.js';
import { storeProfile } from './changes.js';
import type { AccountDeps } from './deps.js';
import { findUserByEmail } from './finding-users.js';
import { hasOwnLogin, type PasswordUser } from './own-login.js';

export function mustVerifyFirst(deps: AccountDeps, user: User): boolean {
  return deps.accountPolicy.requiresVerifiedEmail && !user.emailVerified && hasOwnLogin(deps, user);
}

/**
 * Mails a link that confirms `email`: the user's present address, or the one that they want. Returns the milliseconds
 * to wait, or 0. Only the mail says when the address belongs to someone else.
 */
export function askToConfirmAddress(
  outer: AccountDeps,
  user: User,
  email: string,
  errand: Errand,
  address: string,
): Promise<number> {
  return withMailAllowance(outer, { kind: 'address', to: email, address }, async (deps) => {
    const owner = await findUserByEmail(deps, email);
    if (owner && owner.id !== user.id) return sendMail(deps, { ...owner, email }, { kind: 'addressTaken' });
    const token = await createLink(deps, 'address', user, { email, errand });
    return sendMail(
      deps,
      { ...user, email },
      { kind: email === user.email ? 'verifyEmail' : 'confirmNewEmail', token },
    );
  });
}

/** The caller must have seen that this is the user, and not just whoever received the mail. */
export function confirmAddress(
  outer: AccountDeps,
  user: PasswordUser,
  link: MailedLink<'address'>,
): Promise<User | 'taken' | 'spent'> {
  return withAccess(outer, user, async (deps) => {
    const { users, links } = deps.store;
    const emailKey = link.email === user.email ? user.emailKey : emailKeyOf(link.email);
    const address = { email: link.email, emailKey, ownsAddress: true };
    const changes = { ...address, emailVerified: true };
    if (((await users.findByEmail(emailKey))?.id ?? user.id) !== user.id) return 'taken';
    if (!(await links.spend(link.tokenHash))) return 'spent';
    await storeProfile(deps, user.id, { address, emailVerified: true });
    if (emailKey === user.emailKey) return { ...user, ...changes };
    // Links that went to the old address must not open the account any more.
    const moved = await endAccess(deps, user, () => true);
    await audit(deps, 'email-changed', { userId: user.id });
    await sendWarning(deps, user, { kind: 'emailChanged', newEmail: link.email });
    return { ...moved, ...changes };
  });
}
