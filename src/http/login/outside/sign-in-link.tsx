import { findActiveUser } from '../../../accounts/finding-users.js';
import { spendSignInLink } from '../../../accounts/sign-in/sessions.js';
import type { User } from '../../../store/accounts/users.js';
import { accountJourney } from '../../web/journey.js';
import { type LinkVisit, sendDeadLink, withLink } from '../../web/mailed-links.js';
import { sendPage } from '../../web/send.js';
import { type PageRouter, pageToReturnTo } from '../../web/visit.js';
import { enter } from '../entry.js';
import { SignInLinkPage } from '../views/outside.js';

/** The link of `foyer users sign-in-link`. It works whatever the settings say of signing in. */
export function addSignInLinkRoutes(pages: PageRouter): void {
  const linked = pages
    .guarded(withLink('signIn'))
    .guarded<LinkVisit<'signIn'> & { user: User }>(async (visit, next) => {
      const user = await findActiveUser(visit.deps, visit.link.userId);
      return user ? next({ ...visit, user }) : sendDeadLink(visit);
    });
  linked.get('/ap/link', async (visit) =>
    sendPage(visit, <SignInLinkPage action={pageToReturnTo(visit)} user={visit.user} />),
  );
  linked.post('/ap/link', async (visit) =>
    (await spendSignInLink(visit.deps, visit.link))
      ? enter(visit, accountJourney, visit.user, { method: 'link', remembered: false })
      : sendDeadLink(visit),
  );
}
