import { passkeyObstacle } from '../accounts/factors/passkeys.js';
import { isOnThisMachine } from '../platform/loopback.js';
import { mailFolderOf, type Settings } from './settings/settings.js';

/** What the settings leave undone. Each is logged at the start. */
export function gapsIn(settings: Settings, url: string): string[] {
  const obstacle = passkeyObstacle(url);
  return [
    !settings.publicUrl &&
      !/^(127\.|::1$|localhost$)/.test(settings.host) &&
      `Links will point to ${url}, which only this machine can reach. Set --public-url.`,
    url.startsWith('https:') &&
      !settings.tlsCert &&
      !settings.trustProxy &&
      'No --trust-proxy is set, so all users behind your proxy share one allowance of failed sign-ins.',
    obstacle &&
      `Passkeys are off, because browsers refuse them under ${obstacle === 'ipAddress' ? 'an IP address' : 'plain HTTP'}. Give --public-url an HTTPS host name, or localhost.`,
    !settings.smtpUrl &&
      `No --smtp-url is set, so mail is not sent: it is written as .eml files into ${mailFolderOf(settings)}`,
  ].filter((gap) => typeof gap === 'string');
}

/** Those, and what the operator has chosen although it is unsafe. */
export function risksIn(settings: Settings, url: string): string[] {
  const { protocol, hostname } = new URL(url);
  const isPublic = !isOnThisMachine(hostname);
  return [
    isPublic &&
      protocol === 'http:' &&
      'The public URL is plain HTTP, so passwords and tokens cross the network unencrypted. Use https://.',
    !isPublic &&
      settings.trustProxy !== undefined &&
      'A proxy is trusted, yet the public URL is on loopback, so these pages ask for no second factor. Set --public-url.',
    isPublic &&
      settings.consoleAccess === 'anyone' &&
      settings.emailVerification === 'optional' &&
      settings.signUp === 'open' &&
      'Anyone can sign up and register an app without confirming an address. Set "--email-verification required".',
    settings.passwordMinLength < 12 &&
      `A password may be as short as ${settings.passwordMinLength} characters, which is easy to guess. Raise --password-min-length.`,
    ...gapsIn(settings, url),
  ].filter((risk) => typeof risk === 'string');
}
