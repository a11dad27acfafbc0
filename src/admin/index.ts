export type { AdminClient } from './calls.js';
export { createAdminClient } from './client.js';
export { AdminError, type AdminErrorCode } from './error.js';
export type { AdminClientOptions } from './options.js';
export type { Page } from './pages.js';
export type {
  Api,
  Application,
  AuditEvent,
  Client,
  Company,
  ConnectedApp,
  LoginRequest,
  NewApi,
  NewApplication,
  NewClient,
  NewCompany,
  NewProvider,
  NewScope,
  NewUser,
  Provider,
  Scope,
  User,
} from './types.js';
