import { type DeviceLogin, type DeviceOptions, startDeviceLogin } from './device.js';
import { checkOptions, type LoginClientOptions } from './options.js';
import { type Profile, readProfile, type TokenInfo, verifyToken } from './profile.js';
import {
  type FinishedLogin,
  finishLogin,
  type Pending,
  type StartedLogin,
  type StartOptions,
  startLogin,
} from './redirect-login.js';
import { checkShape, logout, requestTokens, sharedRefresh, type Tokens } from './tokens.js';

export interface LoginClient {
  /** Makes the address to send the browser to, with a fresh `state` and PKCE challenge. */
  startLogin(options?: StartOptions): Promise<StartedLogin>;
  /** Checks the answer that arrived at `callbackUrl`, which may be only a path and query, and exchanges its code. */
  finishLogin(callbackUrl: string | URL, pending: Pending): Promise<FinishedLogin>;
  /** Exchanges a code that the browser SDK's popup gave your page. Guard that route against cross-site posts. */
  exchangePopupCode(code: string): Promise<Tokens>;
  /** Call this before you trust a token that came from a browser. It refuses one that was issued to another client. */
  verifyToken(accessToken: string): Promise<TokenInfo>;
  readProfile(accessToken: string): Promise<Profile>;
  /** Simultaneous calls with one token share one request. */
  refresh(refreshToken: string): Promise<Tokens>;
  /** Ends the login that this access or refresh token belongs to. */
  logout(token: string): Promise<void>;
  startDeviceLogin(options?: DeviceOptions): Promise<DeviceLogin>;
}

export function createLoginClient(options: LoginClientOptions): LoginClient {
  checkOptions(options);
  return {
    startLogin: (start) => startLogin(options, start),
    finishLogin: (callbackUrl, pending) => finishLogin(options, callbackUrl, pending),
    exchangePopupCode: async (code) =>
      requestTokens(options, 'authorization_code', { code: checkShape(code, 'invalid_grant') }),
    verifyToken: (accessToken) => verifyToken(options, accessToken),
    readProfile: (accessToken) => readProfile(options, accessToken),
    refresh: sharedRefresh(options),
    logout: (token) => logout(options, token),
    startDeviceLogin: (device) => startDeviceLogin(options, device),
  };
}
