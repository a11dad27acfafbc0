import { deviceAuthorizationRequest, processDeviceAuthorizationResponse } from 'oauth4webapi';
import { LoginError, type LoginErrorCode } from './error.js';
import { checkAnswer, oauthCall } from './oauth.js';
import { type LoginClientOptions, type ScopeOptions, scopeParameters } from './options.js';
import { requestTokens, type Tokens } from './tokens.js';
import { abortedError } from './transport.js';

const DEFAULT_INTERVAL_SECONDS = 5;
const SLOW_DOWN_MS = 5000;
const LONGEST_BACK_OFF_MS = 60_000;
const passingFaults: LoginErrorCode[] = [
  'network_error',
  'timeout',
  'server_error',
  'temporarily_unavailable',
  'too_many_requests',
];

export interface DeviceOptions extends ScopeOptions {
  /** Ends the request for a code, and the wait for the user. */
  signal?: AbortSignal;
}

export interface DeviceLogin {
  userCode: string;
  verificationUri: string;
  /** The address with the code in it, for a QR code, or the plain one where the provider has none. */
  verificationUriComplete: string;
  /** In milliseconds since the epoch. */
  expiresAt: number;
  /** Polls until the user decides, the code expires, or the signal aborts. */
  waitForTokens(): Promise<Tokens>;
}

/** Speaks LWA's dialect, which both Foyer and LWA understand. */
export async function startDeviceLogin(options: LoginClientOptions, device: DeviceOptions = {}): Promise<DeviceLogin> {
  const { signal } = device;
  const call = oauthCall(options, 'codePair', signal);
  const parameters = { response_type: 'device_code', ...scopeParameters(device) };
  const response = await deviceAuthorizationRequest(
    call.server,
    call.client,
    call.authentication,
    parameters,
    call.http,
  );
  const pair = await checkAnswer(call, response, processDeviceAuthorizationResponse);

  const expiresAt = Date.now() + pair.expires_in * 1000;
  const codes = { device_code: pair.device_code, user_code: pair.user_code };
  const poll = (): Promise<Tokens> => requestTokens(options, 'device_code', codes, signal);
  let polling: Promise<Tokens> | undefined;
  return {
    userCode: pair.user_code,
    verificationUri: pair.verification_uri,
    verificationUriComplete: pair.verification_uri_complete ?? pair.verification_uri,
    expiresAt,
    waitForTokens() {
      polling ??= pollUntil(expiresAt, (pair.interval ?? DEFAULT_INTERVAL_SECONDS) * 1000, poll, signal);
      return polling;
    },
  };
}

/** RFC 8628 §3.5: `slow_down` lengthens the interval for good, and a fault doubles the wait while it lasts. */
async function pollUntil(
  expiresAt: number,
  firstInterval: number,
  poll: () => Promise<Tokens>,
  signal?: AbortSignal,
): Promise<Tokens> {
  let interval = firstInterval;
  let wait = interval;
  while (Date.now() + interval < expiresAt) {
    // Backing off must not use up the time for a last poll.
    await pause(Math.max(interval, Math.min(wait, expiresAt - Date.now() - interval)), signal);
    try {
      return await poll();
    } catch (error) {
      if (!(error instanceof LoginError)) throw error;
      if (error.code === 'slow_down') interval += SLOW_DOWN_MS;
      if (error.code === 'slow_down' || error.code === 'authorization_pending') wait = interval;
      else if (passingFaults.includes(error.code)) wait = Math.max(interval, Math.min(wait * 2, LONGEST_BACK_OFF_MS));
      else throw error;
    }
  }
  await pause(Math.max(0, expiresAt - Date.now()), signal);
  throw new LoginError('expired_token', 'The code ran out before the login was finished. Start again.');
}

function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      if (signal?.aborted) reject(abortedError(signal));
      else resolve();
    };
    const timer = setTimeout(finish, milliseconds);
    signal?.addEventListener('abort', finish);
    if (signal?.aborted) finish();
  });
}
