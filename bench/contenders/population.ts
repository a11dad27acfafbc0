// The same people and apps for every contender.
export interface Size {
  users: number;
  apps: number;
}

export const USUAL: Size = { users: 100_000, apps: 2000 };
export const TENFOLD: Size = { users: 1_000_000, apps: 20_000 };

export const PASSWORD = 'the one password of every benchmark user';
export const RETURN_URL = 'https://app.example.test/callback';
export const CLIENT_SCOPE = 'orders:read';
export const API_URL = 'https://api.example.test/files';
export const API_SCOPE = 'files:read';
/** The operator's site. Nothing calls it: the load plays its part. */
export const LOGIN_URL = 'https://site.example.test/login';
export const ADMIN_KEY = 'the-admin-key-of-every-benchmark-run';

export type Feature = 'JWT refresh' | 'DPoP-bound read' | 'Rotating refresh' | 'Login by hand-off';

export interface App {
  clientId: string;
  secret: string;
}

/** One user in ten is active: logged in to an app, and remembered by their browser. */
export interface ActiveUser extends App {
  email: string;
  /** The id under which the app knows them. */
  subject: string;
  accessToken: string;
  refreshToken: string;
  cookie: string;
}

export function personAt(index: number): { email: string; name: string } {
  return { email: `person${index}@example.test`, name: `Person Number ${index}` };
}

export function appAt(index: number): App {
  return { clientId: `app-${index}`, secret: String(index).padStart(64, 'f') };
}

/** Neighbours among the active users use different apps, and all apps are in use. */
export function appIndexOf(userIndex: number, { apps }: Size): number {
  return Math.floor(userIndex / 10) % apps;
}

export function isActive(userIndex: number): boolean {
  return userIndex % 10 === 0;
}

/** In no order that a table or an index has. */
export function shuffled(users: ActiveUser[]): ActiveUser[] {
  return users.toSorted((a, b) => (a.accessToken.slice(-12) < b.accessToken.slice(-12) ? -1 : 1));
}
