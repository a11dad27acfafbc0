import { MAX_STATE_LENGTH } from '../../platform/limits.js';

type Cause = (parameter: string) => string;

const wordings = {
  missing: (parameter) => `The request has no ${parameter}. Add it to the query.`,
  repeated: (parameter) => `The request has more than one ${parameter}. Send it once.`,
  unknownClient: () =>
    'No client has this client_id. Send the client id, not the application id, exactly as it is registered on this server.',
  suspended: () => 'The operator has suspended this application. Ask them to resume it.',
  deviceClient: () => 'This is a device client, which logs in with a code pair. Use another kind of client here.',
  unregisteredReturnUrl: () =>
    'This redirect_uri is not one of the client’s Allowed Return URLs. Register it, or send one that is registered, character for character.',
  unregisteredOrigin: () =>
    'This origin is not one of the client’s Allowed JavaScript Origins. Register it, with its scheme and port.',
  unregisteredLogoutUrl: () =>
    'This post_logout_redirect_uri is not one of the client’s Allowed Logout URLs or Return URLs. Register it.',
  badHint: () => 'The id_token_hint is not an ID token that this server issued to this client.',
  unknownPushedRequest: () =>
    'This request_uri is unknown, has expired, was already used, or is another client’s. Push the request again.',
  badDocument: () => 'The metadata document at this client_id cannot be used.',
  stateTooLong: () =>
    `The state is over ${MAX_STATE_LENGTH} characters once percent-encoded. Keep the data yourself, and send a random key to it.`,
} satisfies Record<string, Cause>;

const causes: Record<keyof typeof wordings, Cause> = wordings;

const differences = {
  scheme: 'It is close to a registered one, but the scheme differs (http or https).',
  host: 'It is close to a registered one, but the host differs.',
  port: 'It is close to a registered one, but the port differs.',
  trailingSlash: 'It differs from a registered one by a trailing slash.',
  path: 'It is close to a registered one, but the path differs.',
  query: 'It is close to a registered one, but the query differs. Carry changing values in state.',
  fragment: 'It is a registered one with a fragment added. Leave out the # and what follows it.',
  spelling: 'It is a registered one spelled another way. Check capitals, spaces, a default port and a trailing slash.',
};

export const problems = {
  requestId: (id: string): string => `Request id: ${id}`,
  notFound: {
    title: 'There is no page here',
    advice: 'Check the address, or go back to the app that you came from and start again.',
  },
  lostJourney: {
    title: 'This link is incomplete',
    advice: 'Go back to the app that you were logging in to, and start again from its login button.',
  },
  foreignForm: {
    title: 'That form could not be accepted',
    advice:
      'It came from another site, or your browser dropped our cookie. Allow cookies for this site, then try again.',
  },
  otherAddress: {
    banner: 'Signing in may not work at this address. Go on at',
    title: 'This is not the right address',
    advice: (url: string): string => `Signing in works only at ${url}. Nothing was changed.`,
    goOn: (host: string): string => `Go on at ${host}`,
  },
  accessEnded: {
    title: 'Your access has just changed',
    advice:
      'This step was not done, because your password, sign-in or membership changed at the same moment. You may have to sign in again.',
  },
  signUpClosed: {
    title: 'New accounts cannot be made here',
    advice: 'Go back to sign in, or ask the people who run this service for an account.',
  },
  addressTaken: {
    title: 'This address now has another account',
    advice: 'Nothing was changed. Choose another address in Your Account.',
  },
  notRedirected: {
    title: 'The login did not go ahead',
    advice: (app: string): string => `Nothing was shared with ${app}. Go on only if you came from there and trust it.`,
    goOn: (place: string): string => `Return to ${place}`,
  },
  tooLarge: {
    title: 'That was too much to send',
    advice: 'Go back, shorten what you entered or choose a smaller file, and try again.',
  },
  unreadable: { title: 'That request could not be read', advice: 'Load the page afresh and try again.' },
  fault: {
    title: 'Something went wrong on our side',
    advice:
      'Wait a moment and try again. If it keeps happening, pass the request id below to the people who run this service.',
  },
  badLogout: {
    title: 'You were not signed out',
    advice: 'This app’s logout is not set up correctly. You can sign out here instead.',
  },
  noDestination: {
    title: 'This app’s login is not set up correctly',
    advice:
      'Nothing was shared, and your account is fine. Go back to the app, and tell its makers if it happens again.',
    forDeveloper: 'For the app’s developer',
    received: (parameter: string): string => `The ${parameter} that arrived`,
    causes,
    differences,
  },
  errorCode: {
    remedies: 'What to do',
    footer: 'This page is for app developers. If an app sent you here, go back and try its login again.',
  },
};
