import { isOnThisMachine } from '../../platform/loopback.js';
import { SetupError } from '../../platform/setup-error.js';
import { flagOf, type Settings } from './settings.js';

/** What only makes sense, or is only safe, together with another setting. */
export function checkServingSettings(settings: Settings): void {
  const { tlsCert, tlsKey, publicUrl } = settings;
  refusePlainHttp(settings, 'loginUrl');
  if (settings.adminPort && settings.adminPort === settings.port)
    throw new SetupError('--admin-port is the same as --port. Give it another, or leave it out.');
  if (!tlsCert !== !tlsKey) throw new SetupError('--tls-cert and --tls-key go together. Give both.');
  if (!publicUrl?.startsWith('http:')) return;
  if (tlsCert) throw new SetupError('With --tls-cert, --public-url must start with https://.');
  refusePlainHttp(settings, 'publicUrl');
}

export function checkWaysIn(
  { passwordLogin, loginUrl, adminKey }: Settings,
  providerCount: number,
  hasHandOffKey: boolean,
): void {
  if (loginUrl && !adminKey && !hasHandOffKey)
    throw new SetupError(
      '--login-url needs an admin key, with which your site tells Foyer who signed in. Make one with "foyer admin-keys add site --rights login-requests:read,login-requests:write", or set FOYER_ADMIN_KEY to the output of "openssl rand -hex 32", and give your site the same.',
    );
  if (passwordLogin === 'off' && !loginUrl && providerCount === 0)
    throw new SetupError(
      'With "--password-login off" nobody could sign in. Add a provider, in the seed or at /admin, or give --login-url.',
    );
}

function refusePlainHttp(settings: Settings, name: 'publicUrl' | 'loginUrl'): void {
  const url = settings[name];
  if (!url?.startsWith('http:') || settings.insecureHttp === 'allow' || isOnThisMachine(new URL(url).hostname)) return;
  throw new SetupError(
    `${flagOf(name)} is plain HTTP, so passwords would cross the network unencrypted. Use https://, or add "--insecure-http allow".`,
  );
}
