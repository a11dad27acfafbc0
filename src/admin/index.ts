export { type AdminClient, createAdminClient } from './client.js';
export { AdminError, type AdminErrorCode } from './error.js';
export type { LoginRequest } from './login-requests.js';
export type { AdminClientOptions } from './options.js';
export type { Page } from './pages.js';
export type { ConnectedApp, User } from './users.js';
