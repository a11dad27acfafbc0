export { createLoginClient, type LoginClient } from './client.js';
export type { DeviceLogin } from './device.js';
export { LoginError, type LoginErrorCode } from './error.js';
export { type Notice, type NoticeRequest, verifyNotice } from './notices.js';
export type { LoginClientOptions } from './options.js';
export type { Profile, TokenInfo } from './profile.js';
export { safeReturnTo } from './return-to.js';
export type { Tokens } from './tokens.js';
