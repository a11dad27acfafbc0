// Every setting. Its row gives it its flag, its variable and its line in `--help`.

import { widestBounds } from '../../apps/token-rules.js';
import type { ServerOptions } from '../options.js';
import * as brandFile from './brand-files.js';
import { databaseUrl } from './database-url.js';
import * as value from './values.js';

export type SettingName = keyof Required<ServerOptions> | 'workers';

export interface Setting<Value = unknown> {
  /** The word for its value in `--help`. */
  placeholder: string;
  help: string;
  fallback?: string;
  /** The value may hold a secret, so no message repeats it. */
  secret?: boolean;
  /** Its variable has a twin that ends in `_FILE`, and names a file with the value. */
  takesFile?: boolean;
  read(text: string): Value;
}

export const table = {
  port: {
    placeholder: 'N',
    help: 'port to listen on; 0 picks a free one',
    fallback: '4000',
    read: value.wholeNumber(0, 65_535),
  },
  host: { placeholder: 'H', help: 'address to listen on', fallback: '127.0.0.1', read: value.host },
  publicUrl: {
    placeholder: 'URL',
    help: 'where browsers and apps reach Foyer (default: http://127.0.0.1:N)',
    secret: true,
    read: value.publicUrl,
  },
  data: {
    placeholder: 'DIR',
    help: 'folder for the database and the master key',
    fallback: 'foyer-data',
    // A database URL given here by mistake holds a password.
    secret: true,
    read: value.folder,
  },
  databaseUrl: {
    placeholder: 'URL',
    help: 'the database, as postgres://… or sqlite:PATH (default: foyer.db in the data folder)',
    secret: true,
    takesFile: true,
    read: databaseUrl,
  },
  masterKey: {
    placeholder: 'KEY',
    help: 'use this key, not master.key in the data folder; prefer the variable, since flags show in ps',
    secret: true,
    takesFile: true,
    read: value.masterKey,
  },
  seed: {
    placeholder: 'FILE',
    help: 'JSON or YAML file of users, scopes and apps to load at start',
    read: value.anyText,
  },
  brandName: { placeholder: 'NAME', help: 'your name on the pages', fallback: 'Foyer', read: value.brandName },
  brandLogo: { placeholder: 'FILE', help: 'your logo: PNG, JPEG, GIF, WebP or SVG, up to 1 MB', read: brandFile.logo },
  brandLogoDark: { placeholder: 'FILE', help: 'your logo for dark mode', read: brandFile.logo },
  brandFavicon: {
    placeholder: 'FILE',
    help: "the browser tab's icon, also as ICO (default: your logo)",
    read: brandFile.favicon,
  },
  brandColor: {
    placeholder: 'COLOR',
    help: 'your colour, in any CSS form',
    fallback: '#0b6e66',
    read: value.brandColor,
  },
  brandCss: { placeholder: 'FILE', help: 'a style sheet that restyles the pages', read: brandFile.styles },
  brandAssets: { placeholder: 'DIR', help: 'the fonts and images that it names', read: brandFile.assets },
  termsUrl: {
    placeholder: 'URL',
    help: 'your terms of use, which sign-up then accepts',
    secret: true,
    read: value.siteUrl,
  },
  privacyUrl: { placeholder: 'URL', help: 'your privacy notice', secret: true, read: value.siteUrl },
  helpUrl: { placeholder: 'URL', help: 'your help pages', secret: true, read: value.siteUrl },
  languages: {
    placeholder: 'LIST',
    help: 'the languages on offer, such as en,de (default: all)',
    read: value.languages,
  },
  defaultLanguage: {
    placeholder: 'TAG',
    help: 'for someone who asks for none of those (default: en, or else the first)',
    read: value.language,
  },
  texts: {
    placeholder: 'DIR',
    help: 'files such as de.json that reword messages or add a language',
    read: value.anyText,
  },
  idPrefix: {
    placeholder: 'TEXT',
    help: 'start of user and app ids, fixed once the database has an app (default: amzn1)',
    read: value.idPrefix,
  },
  passwordMinLength: {
    placeholder: 'N',
    help: 'fewest characters in a new password',
    fallback: '15',
    read: value.wholeNumber(8, 64),
  },
  signUp: {
    placeholder: 'MODE',
    help: 'open, or closed to new accounts',
    fallback: 'open',
    read: value.oneOf('open', 'closed'),
  },
  emailVerification: {
    placeholder: 'MODE',
    help: 'optional, or required before anyone signs in',
    fallback: 'optional',
    read: value.oneOf('optional', 'required'),
  },
  passwordLogin: {
    placeholder: 'MODE',
    help: 'on, or off where people sign in only at providers',
    fallback: 'on',
    read: value.oneOf('on', 'off'),
  },
  loginUrl: {
    placeholder: 'URL',
    help: "your site's page that signs people in, in place of Foyer's form",
    secret: true,
    read: value.siteUrl,
  },
  logoutUrl: {
    placeholder: 'URL',
    help: "your site's page that signing out goes on to",
    secret: true,
    read: value.siteUrl,
  },
  accountUrl: {
    placeholder: 'URL',
    help: "your site's account settings, which Your Account links to",
    secret: true,
    read: value.siteUrl,
  },
  adminKey: {
    placeholder: 'KEY',
    help: 'a key with every right at /admin/v1; prefer the variable, since flags show in ps',
    secret: true,
    takesFile: true,
    read: value.adminKey,
  },
  adminPort: {
    placeholder: 'N',
    help: 'serve /admin, the pages and the API, on this port alone (default: on the main port)',
    read: value.wholeNumber(0, 65_535),
  },
  adminHost: { placeholder: 'H', help: 'address for the admin port', fallback: '127.0.0.1', read: value.host },
  consoleAccess: {
    placeholder: 'WHO',
    help: 'who may register apps: members (and users you allow), or anyone',
    fallback: 'members',
    read: value.oneOf('members', 'anyone'),
  },
  strictMode: {
    placeholder: 'MODE',
    help: 'on or off, for clients that do not set it themselves',
    fallback: 'off',
    read: value.oneOf('on', 'off'),
  },
  selfRegistration: {
    placeholder: 'WHO',
    help: 'whether clients such as AI agents may register themselves: closed, open, or the URLs or hosts of metadata documents, with commas',
    fallback: 'closed',
    read: value.selfRegistration,
  },
  selfRegistrationGrace: {
    placeholder: 'TIME',
    help: "how long such a client's rotated refresh token still works",
    fallback: '1m',
    read: value.duration(widestBounds.refreshGrace),
  },
  maxAccessTokenLife: {
    placeholder: 'TIME',
    help: "the longest life of any client's access tokens",
    fallback: '1d',
    read: value.duration(widestBounds.accessTokenLife),
  },
  maxRefreshGrace: {
    placeholder: 'TIME',
    help: 'the longest that a rotated refresh token may go on working',
    fallback: '1h',
    read: value.duration(widestBounds.refreshGrace),
  },
  maxRefreshIdleLife: {
    placeholder: 'TIME',
    help: "the longest that any client's refresh token lasts unused, such as 90d",
    read: value.duration(widestBounds.refreshIdleLife),
  },
  maxRefreshTotalLife: {
    placeholder: 'TIME',
    help: 'the longest that any login can be refreshed',
    read: value.duration(widestBounds.refreshTotalLife),
  },
  smtpUrl: {
    placeholder: 'URL',
    help: 'the mail server, as smtp:// or smtps:// (default: write .eml files into the data folder)',
    secret: true,
    takesFile: true,
    read: value.smtpUrl,
  },
  mailFrom: {
    placeholder: 'ADDRESS',
    help: "the sender of mail (default: no-reply@ the public URL's host)",
    read: value.emailAddress,
  },
  trustProxy: {
    placeholder: 'LIST',
    help: 'addresses or ranges of the proxies whose X-Forwarded-For counts',
    read: value.addressRanges,
  },
  tlsCert: { placeholder: 'FILE', help: 'serve HTTPS with this PEM certificate chain', read: value.pemFile },
  tlsKey: { placeholder: 'FILE', help: "the certificate's PEM private key", secret: true, read: value.pemFile },
  insecureHttp: {
    placeholder: 'MODE',
    help: 'refuse, or allow a plain-HTTP public URL off this machine',
    fallback: 'refuse',
    read: value.oneOf('refuse', 'allow'),
  },
  workers: { placeholder: 'N', help: 'processes that share the port', fallback: '1', read: value.wholeNumber(1, 64) },
  metricsPort: {
    placeholder: 'N',
    help: 'serve Prometheus metrics on this port (default: none)',
    read: value.wholeNumber(0, 65_535),
  },
  metricsHost: { placeholder: 'H', help: 'address for the metrics port', fallback: '127.0.0.1', read: value.host },
  auditDays: {
    placeholder: 'N',
    help: 'days for which security events are kept',
    fallback: '90',
    read: value.wholeNumber(1, 3650),
  },
  logLevel: {
    placeholder: 'LEVEL',
    help: 'debug, info, warn, error or silent',
    fallback: 'info',
    read: value.oneOf('debug', 'info', 'warn', 'error', 'silent'),
  },
  logFormat: {
    placeholder: 'FORMAT',
    help: 'json, text, or auto for text on a terminal only',
    fallback: 'auto',
    read: value.oneOf('auto', 'json', 'text'),
  },
} satisfies Record<SettingName, Setting>;
