import type { FastifyReply } from 'fastify';
import {
  addAuthenticator,
  enrolmentFor,
  hasAuthenticator,
  recoveryCodesOf,
  renewRecoveryCodes,
  turnAuthenticatorOff,
} from '../../accounts/factors/authenticator.js';
import {
  addPasskey,
  passkeysOf,
  registrationOptions,
  removeOwnPasskey,
  renamePasskey,
} from '../../accounts/factors/passkeys.js';
import type { Params } from '../../oauth/params.js';
import { MAX_NAME_LENGTH, MAX_PASSKEYS } from '../../platform/limits.js';
import { tidyLine } from '../../platform/typed-text.js';
import { say } from '../../text/catalogue.js';
import { ceremonyOf, offersPasskeys } from '../web/ceremony.js';
import { formToken } from '../web/csrf.js';
import { sendNotFoundPage } from '../web/errors.js';
import { redirectToPage, sendPage } from '../web/send.js';
import { finish, recentlySignedIn, shellOf, type UserVisit } from '../web/signed-in.js';
import { type PageRouter, queryText } from '../web/visit.js';
import { withAdminsPasskey, withOwnLogin, withVerifiedAddress } from './guards.js';
import {
  AddPasskeyPage,
  EnrolmentPage,
  ManageAuthenticatorPage,
  PasskeyPage,
  RecoveryCodesPage,
} from './views/factors.js';

const SECURITY = '/account/security';

type Next = (visit: UserVisit) => Promise<FastifyReply>;

export function addFactorRoutes(account: PageRouter<UserVisit>): void {
  const pages = account.guarded(recentlySignedIn<UserVisit>).guarded(withAdminsPasskey);
  const verified = pages.guarded(withVerifiedAddress);
  const own = pages.guarded(withOwnLogin);
  const passkeys = own
    .guarded(withVerifiedAddress)
    .guarded(async (visit, next: Next) => (offersPasskeys(visit) ? next(visit) : sendNotFoundPage(visit)));
  passkeys.get(`${SECURITY}/new-passkey`, (visit) => sendPasskeyForm(visit, ''));
  passkeys.post(`${SECURITY}/new-passkey`, savePasskey);
  own.get(`${SECURITY}/passkey`, showPasskey);
  own.post(`${SECURITY}/passkey`, changePasskey);

  verified.get(`${SECURITY}/authenticator`, showAuthenticator);
  verified.post(`${SECURITY}/authenticator`, turnOn);
  pages.post(`${SECURITY}/authenticator/codes`, async (visit, form) => {
    const codes = await renewRecoveryCodes(visit.deps, visit.user, form.text('mark'));
    return codes ? sendCodes(visit, codes) : redirectToPage(visit, `${SECURITY}/authenticator`);
  });
  pages.post(`${SECURITY}/authenticator/off`, async (visit) => {
    await turnAuthenticatorOff(visit.deps, visit.session);
    return finish(visit, SECURITY, 'authenticatorOff');
  });
}

/** The passkey exists by now, so an awkward name is mended rather than refused. */
function passkeyName({ text }: UserVisit, form: Params): string {
  return [...tidyLine(form.text('name'))].slice(0, MAX_NAME_LENGTH).join('') || text.factors.unnamedPasskey;
}

async function sendPasskeyForm(visit: UserVisit, name: string, problem?: string): Promise<FastifyReply> {
  const { deps, user, request, reply } = visit;
  const options = await registrationOptions(deps, user, deps.site.origin, formToken(deps, request, reply));
  return sendPage(
    visit,
    <AddPasskeyPage shell={shellOf(visit)} options={options} name={name} problem={problem} />,
    problem ? 400 : 200,
  );
}

async function savePasskey(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const result = await addPasskey(
    visit.deps,
    visit.user,
    ceremonyOf(visit),
    passkeyName(visit, form),
    form.text('credential'),
  );
  return result === 'added'
    ? finish(visit, SECURITY, 'passkeyAdded')
    : sendPasskeyForm(visit, form.text('name'), say(visit.text.factors.notAdded[result], { max: MAX_PASSKEYS }));
}

async function showPasskey(visit: UserVisit): Promise<FastifyReply> {
  const passkey = (await passkeysOf(visit.deps, visit.user)).find(({ id }) => id === queryText(visit, 'id'));
  return passkey
    ? sendPage(visit, <PasskeyPage shell={shellOf(visit)} passkey={passkey} />)
    : redirectToPage(visit, SECURITY);
}

async function changePasskey(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const id = tidyLine(queryText(visit, 'id'));
  const isRemoval = form.text('remove') !== '';
  await (isRemoval
    ? removeOwnPasskey(visit.deps, visit.session, id)
    : renamePasskey(visit.deps, visit.user, id, passkeyName(visit, form)));
  return finish(visit, SECURITY, isRemoval ? 'passkeyRemoved' : 'saved');
}

async function showAuthenticator(visit: UserVisit): Promise<FastifyReply> {
  const { deps, user } = visit;
  if (!(await hasAuthenticator(deps, user)))
    return sendPage(visit, <EnrolmentPage shell={shellOf(visit)} enrolment={enrolmentFor(deps, visit.session)} />);
  return sendPage(visit, <ManageAuthenticatorPage shell={shellOf(visit)} {...(await recoveryCodesOf(deps, user))} />);
}

async function turnOn(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, session, text } = visit;
  if (await hasAuthenticator(deps, user)) return redirectToPage(visit, `${SECURITY}/authenticator`);
  const codes = await addAuthenticator(deps, session, form.text('code'));
  return codes
    ? sendCodes(visit, codes)
    : sendPage(
        visit,
        <EnrolmentPage
          shell={shellOf(visit)}
          enrolment={enrolmentFor(deps, session)}
          problem={text.factors.wrongCode}
        />,
        400,
      );
}

function sendCodes(visit: UserVisit, codes: string[]): FastifyReply {
  return sendPage(visit, <RecoveryCodesPage shell={shellOf(visit)} codes={codes} />);
}
