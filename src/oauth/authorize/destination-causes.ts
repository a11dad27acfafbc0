import { MAX_STATE_LENGTH } from '../../platform/limits.js';

// Why a request has nowhere to return to, for the app's developer.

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

export const causes: Record<keyof typeof wordings, Cause> = wordings;

export const differences = {
  scheme: 'It is close to a registered one, but the scheme differs (http or https).',
  host: 'It is close to a registered one, but the host differs.',
  port: 'It is close to a registered one, but the port differs.',
  trailingSlash: 'It differs from a registered one by a trailing slash.',
  path: 'It is close to a registered one, but the path differs.',
  query: 'It is close to a registered one, but the query differs. Carry changing values in state.',
  fragment: 'It is a registered one with a fragment added. Leave out the # and what follows it.',
  spelling: 'It is a registered one spelled another way. Check capitals, spaces, a default port and a trailing slash.',
};
