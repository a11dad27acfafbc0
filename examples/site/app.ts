import { randomBytes } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { homePage, messagePage, type Profile } from './pages.js';

export interface SiteSettings {
  siteUrl: string;
  providerUrl: string;
  clientId: string;
  clientSecret: string;
  brandName: string;
}

interface Session {
  state?: string;
  profile?: Profile;
}

/** A website that logs its users in with the authorization code grant. */
export function sampleSite(settings: SiteSettings): RequestListener {
  const { siteUrl, providerUrl, clientId, clientSecret } = settings;
  const redirectUri = `${siteUrl}/callback`;
  const sessions = new Map<string, Session>();

  function goTo(response: ServerResponse, location: string, session: Session): undefined {
    const id = randomBytes(32).toString('hex');
    sessions.set(id, session);
    response.writeHead(303, { location, 'set-cookie': `shop=${id}; Path=/; HttpOnly; SameSite=Lax` }).end();
  }

  async function profileFor(code: string): Promise<Profile> {
    const body = new URLSearchParams({
      grant_type: 'authorization_code',
      code,
      redirect_uri: redirectUri,
      client_id: clientId,
      client_secret: clientSecret,
    });
    const tokens = await fetch(`${providerUrl}/auth/o2/token`, { method: 'POST', body });
    if (!tokens.ok) throw new Error('The code was refused.');
    const { access_token } = (await tokens.json()) as { access_token: string };
    const profile = await fetch(`${providerUrl}/user/profile`, {
      headers: { authorization: `Bearer ${access_token}` },
    });
    if (!profile.ok) throw new Error('The profile could not be read.');
    return (await profile.json()) as Profile;
  }

  async function pageFor(request: IncomingMessage, response: ServerResponse): Promise<string | undefined> {
    const { pathname, searchParams } = new URL(request.url ?? '/', siteUrl);
    const session = sessions.get(/\bshop=(\w+)/.exec(request.headers.cookie ?? '')?.[1] ?? '') ?? {};
    if (pathname === '/login') {
      const state = randomBytes(32).toString('hex');
      const query = new URLSearchParams({
        client_id: clientId,
        scope: 'profile postal_code',
        response_type: 'code',
        redirect_uri: redirectUri,
        state,
      });
      return goTo(response, `${providerUrl}/ap/oa?${query}`, { state });
    }
    if (pathname === '/callback') {
      const code = searchParams.get('code');
      if (!session.state || searchParams.get('state') !== session.state) throw new Error('This login began elsewhere.');
      if (!code) throw new Error('The login was cancelled.');
      return goTo(response, '/', { profile: await profileFor(code) });
    }
    if (pathname === '/logout') return goTo(response, '/', {});
    if (pathname === '/privacy') return messagePage('Privacy notice', 'This sample forgets everything when it stops.');
    return homePage(settings.brandName, session.profile);
  }

  return async (request, response) => {
    const html = await pageFor(request, response).catch((error: Error) =>
      messagePage('You are not logged in', error.message),
    );
    if (html) response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(html);
  };
}
