export interface ErrorEntry {
  /** The status when the code comes as JSON. */
  status: number;
  meaning: string;
  remedies: string[];
}

const fault: ErrorEntry = {
  status: 500,
  meaning: 'The server failed while handling the request. The request itself may have been fine.',
  remedies: [
    'Keep the tokens that you have, and try again after a pause.',
    'If it goes on, give the operator the request id. It leads to the cause in their log.',
  ],
};

const requestObject: ErrorEntry = {
  status: 400,
  meaning: 'This server does not take request objects, by value or by reference.',
  remedies: ['Send the parameters in the query, or in the body of a POST.'],
};

const entries = {
  invalid_request: {
    status: 400,
    meaning: 'A parameter is missing, repeated or malformed, or the request as a whole could not be read.',
    remedies: [
      'Mend the parameter that the description names.',
      'Send a POST body as a form or as JSON, with the Content-Type that matches.',
      'For an app that cannot send a scope, give its client default scopes.',
      'Send each parameter once. An empty one counts as absent.',
    ],
  },
  invalid_client: {
    status: 401,
    meaning: 'The client id is unknown, the secret does not belong to it, or its application is suspended.',
    remedies: [
      'Check that you send the client id, not the application id, and that it is registered on this server.',
      'Look for a space or a line break copied along with the secret.',
      'Device and mobile clients have no secret: send client_id alone.',
    ],
  },
  invalid_grant: {
    status: 400,
    meaning: 'The code or refresh token cannot be used: it is expired, spent, revoked or meant for another client.',
    remedies: [
      'Exchange a code once, within five minutes, with the redirect_uri and code_verifier of its request.',
      'A code pair yields tokens once. Send its device_code with its own user_code.',
      'A refused refresh token will not work again, unless its account was only disabled. Ask the user to log in.',
    ],
  },
  unauthorized_client: {
    status: 400,
    meaning: 'The client is known, but this grant is not open to it.',
    remedies: [
      'Use a client of the right kind: web, device, Android or iOS.',
      'response_type=token needs the browser-app switch of a web client, and strict mode off.',
    ],
  },
  unsupported_grant_type: {
    status: 400,
    meaning: 'grant_type is missing, or is not one that this server knows.',
    remedies: ['Send grant_type in the body of the POST, not in the query. error_description lists the values.'],
  },
  unsupported_response_type: {
    status: 400,
    meaning: 'response_type is not one that this endpoint knows.',
    remedies: [
      'Ask for code, or for token in a browser app. They cannot be combined.',
      'At the code pair endpoint, ask for device_code.',
    ],
  },
  invalid_scope: {
    status: 400,
    meaning: 'A scope is unknown, or the client may not have it through this grant.',
    remedies: [
      'Put a space between scopes. Their names are case-sensitive.',
      'Every application may ask for a built-in scope, such as profile, profile:user_id or postal_code. The operator must allow any other.',
      'A refresh can narrow the scope, but never widen it.',
    ],
  },
  access_denied: {
    status: 400,
    meaning: 'The user said no.',
    remedies: ['Let them carry on without logging in, and offer the login again. Do not restart it by yourself.'],
  },
  login_required: {
    status: 400,
    meaning: 'prompt=none forbids showing a page, and the user would have to sign in.',
    remedies: ['Send the request again without prompt=none.'],
  },
  consent_required: {
    status: 400,
    meaning:
      'prompt=none forbids showing a page, and the user has not yet allowed this application all that it asks for.',
    remedies: ['Send the request again without prompt=none.'],
  },
  interaction_required: {
    status: 400,
    meaning: 'prompt=none forbids showing a page, and the user has to confirm which app is asking.',
    remedies: ['Send the request again without prompt=none. It never succeeds with a custom-scheme return URI.'],
  },
  request_not_supported: requestObject,
  request_uri_not_supported: requestObject,
  invalid_target: {
    status: 400,
    meaning: 'The resource is no API of this server, is not open to this client, or was not granted.',
    remedies: [
      'Send the URL under which the operator defined the API. The case of its host and one trailing slash do not matter.',
      'Name every API that you need in the authorization request, and one at a time at the token endpoint.',
    ],
  },
  invalid_dpop_proof: {
    status: 400,
    meaning: 'The DPoP proof is missing, malformed, too old, for another request, or was used before.',
    remedies: ['Sign a new proof for each request, with its method and its public URL.', 'Check the clock.'],
  },
  invalid_redirect_uri: {
    status: 400,
    meaning: 'A registration has no return URL that this server can use.',
    remedies: ['List an https:// URL, one on this computer, or one with a scheme of the app’s own, with no fragment.'],
  },
  invalid_client_metadata: {
    status: 400,
    meaning: 'A registration cannot be used, even without the parts that this server does not support.',
    remedies: ['Mend the field that the description names.'],
  },
  unsupported_token_type: {
    status: 400,
    meaning: 'A client token cannot be revoked by itself.',
    remedies: [
      'It expires within the hour, unless the client has another life for it. To end it now, delete the client, or have the operator withdraw its scope.',
    ],
  },
  authorization_pending: {
    status: 400,
    meaning: 'The user has not yet entered the code and decided.',
    remedies: ['Keep showing the code, and poll again after the interval.'],
  },
  slow_down: {
    status: 400,
    meaning: 'The device is polling too quickly. Its code pair is still good.',
    remedies: ['Add five seconds to the interval, and keep polling.'],
  },
  expired_token: {
    status: 400,
    meaning: 'The ten minutes of this code pair are over.',
    remedies: ['Stop polling. Ask for a new code pair when the user wants to try again.'],
  },
  invalid_token: {
    status: 400,
    meaning: 'The access token is malformed, expired or revoked, or is another kind of token.',
    remedies: [
      'Access tokens start with Atza| or fya_, and as a rule last an hour. Use the refresh token to get another.',
      'Percent-encode a token in a query, but not in a header.',
      'If the user removed the app, ask them to log in again.',
      'The admin API takes the admin key, and no token.',
    ],
  },
  insufficient_scope: {
    status: 401,
    meaning: 'The access token is good, but holds no scope that can read a profile.',
    remedies: ['Log the user in again, and add profile, profile:user_id or postal_code to the scope.'],
  },
  forbidden: {
    status: 403,
    meaning: 'The admin key is good, but may not make this call.',
    remedies: ['The description names the right that it lacks, or what no key may do.'],
  },
  not_found: {
    status: 404,
    meaning: 'There is no endpoint at this path, or the admin API has nothing with this id.',
    remedies: ['Check the path for a typing mistake or a trailing slash.'],
  },
  conflict: {
    status: 409,
    meaning: 'The call to the admin API is sound, but what is stored stands in its way.',
    remedies: [
      'The description says what. Sending the same call again will not help.',
      'A login request takes one answer. For another, have the user start again.',
    ],
  },
  too_many_requests: {
    status: 429,
    meaning: 'This address, or this application, has sent more requests of this kind than the server allows.',
    remedies: [
      'Wait for the seconds in Retry-After.',
      'If the application is past its rate, keep each token until it expires, or ask the operator for more.',
      'Ask for a code pair only when a user is about to enter it.',
      'Find what is sending a wrong client_secret from this address.',
    ],
  },
  temporarily_unavailable: {
    status: 503,
    meaning: 'The server cannot answer just now, through overload or maintenance.',
    remedies: ['Keep the tokens that you have. Try again after the seconds in Retry-After, and wait longer each time.'],
  },
  server_error: fault,
  ServerError: fault,
} satisfies Record<string, ErrorEntry>;

export type ErrorCode = keyof typeof entries;

/** Every `error` that goes over the wire. Answers take their status from it, and `error_uri` pages their text. */
export const errorTable: Record<ErrorCode, ErrorEntry> = entries;

export function isErrorCode(text: string): text is ErrorCode {
  return Object.hasOwn(errorTable, text);
}
