import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { createLoginClient, LoginError, safeReturnTo, verifyNotice } from 'foyer-login/client';
import { Accounts } from './accounts.js';
import { existingCustomer, type PageName, renderPage, type Site } from './pages.js';
import { Sessions } from './sessions.js';

const NOTICES = '/notices';

type Form = { Body: URLSearchParams };
type Query = { Querystring: Record<string, unknown> };

/** A shop that offers the three ways to log in, and joins them to the accounts that it already has. */
export async function sampleSite(
  site: Site & Record<'siteUrl' | 'clientSecret' | 'noticeSecret', string>,
): Promise<FastifyInstance> {
  const { providerUrl: url, clientId, clientSecret } = site;
  const login = createLoginClient({ url, clientId, clientSecret, redirectUri: `${site.siteUrl}/callback` });
  const sessions = new Sessions();
  const accounts = new Accounts();
  accounts.addWithPassword(existingCustomer.name, existingCustomer.email, existingCustomer.password);

  const app = Fastify();
  await app.register(cookie);
  app.removeAllContentTypeParsers();
  // A notice's signature covers its very text, so that is not parsed.
  app.addContentTypeParser('*', { parseAs: 'string' }, (request, body, done) =>
    done(null, request.routeOptions.url === NOTICES ? body : new URLSearchParams(String(body))),
  );

  function show(request: FastifyRequest, reply: FastifyReply, name: PageName, problem?: string): FastifyReply {
    const returnTo = safeReturnTo(
      name === 'home' || name === 'kettle' ? request.url : (request.query as Query['Querystring']).returnTo,
    );
    const policy = `default-src 'self' ${new URL(url).origin}; base-uri 'none'; frame-ancestors 'none'`;
    reply.type('text/html; charset=utf-8').headers({ 'content-security-policy': policy, 'cache-control': 'no-store' });
    return reply.send(renderPage(name, { site, session: sessions.of(request, reply), returnTo, problem }));
  }

  async function logIn(
    request: FastifyRequest,
    reply: FastifyReply,
    token: string,
    returnTo: string,
  ): Promise<FastifyReply> {
    const profile = await login.readProfile(token);
    const account = accounts.match(profile);
    sessions.renew(request, reply, { login: { profile, token, at: new Date() }, account });
    return reply.redirect(account ? returnTo : `/link?${new URLSearchParams({ returnTo })}`, 303);
  }

  // Against cross-site request forgery: a form counts only with this browser's own state.
  app.addHook<Form>('preHandler', async (request, reply) => {
    if (request.method !== 'POST' || request.routeOptions.url === NOTICES) return;
    if (request.body?.get('state') !== sessions.of(request, reply).state) {
      throw new LoginError('invalid_state', 'That form did not come from this page. Try again.');
    }
  });
  app.setErrorHandler((error, request, reply) => {
    if (!(error instanceof LoginError)) throw error;
    return show(request, reply.code(400), 'failed', error.code);
  });

  // Redirect login: two calls, and the user is back on the page where they began.
  app.get<Query>('/login', async (request, reply) => {
    const { url, pending } = await login.startLogin({ optionalScope: 'postal_code', returnTo: request.query.returnTo });
    sessions.of(request, reply).pending.push(pending);
    return reply.redirect(url);
  });
  app.get('/callback', async (request, reply) => {
    const { tokens, returnTo } = await login.finishLogin(request.url, sessions.of(request, reply).pending);
    return logIn(request, reply, tokens.accessToken, returnTo);
  });

  // Popup and implicit login: the browser hands over a token, which could be another app's until it is verified.
  app.post<Form & Query>('/token', async (request, reply) => {
    const token = request.body.get('access_token') ?? '';
    await login.verifyToken(token);
    return logIn(request, reply, token, safeReturnTo(request.query.returnTo));
  });

  app.post<Form & Query>('/link', async (request, reply) => {
    const session = sessions.of(request, reply);
    const account = session.login && accounts.link(session.login.profile, request.body.get('password') ?? '');
    if (!account) return show(request, reply.code(400), 'link', 'wrong_password');
    sessions.renew(request, reply, { login: session.login, account });
    return reply.redirect(safeReturnTo(request.query.returnTo), 303);
  });

  app.post('/logout', async (request, reply) => {
    const token = sessions.of(request, reply).login?.token;
    sessions.renew(request, reply, {});
    // The user is logged out here even if the provider cannot be told.
    if (token) await login.logout(token).catch(() => undefined);
    return reply.redirect('/', 303);
  });

  // The provider says that a user has left, so what the shop knows of them goes. Hearing it twice does no harm.
  app.post<{ Body: string }>(NOTICES, async (request, reply) => {
    const notice = await verifyNotice(request, site.noticeSecret).catch(() => undefined);
    if (!notice?.userId) return reply.code(400).send();
    const hasLeft = notice.type === 'authorization.removed' || notice.type === 'account.deleted';
    if (hasLeft) accounts.erase(notice.userId, notice.timestamp);
    if (hasLeft || notice.type === 'account.disabled') sessions.endAllOf(notice.userId, notice.timestamp);
    return reply.code(204).send();
  });

  for (const name of ['home', 'kettle', 'privacy', 'implicit', 'link'] as const) {
    app.get(name === 'home' ? '/' : `/${name}`, (request, reply) => show(request, reply, name));
  }
  for (const [name, type] of [
    ['site.js', 'text/javascript'],
    ['site.css', 'text/css'],
  ] as const) {
    const body = readFileSync(createRequire(import.meta.url).resolve(`#assets/${name}`));
    app.get(`/${name}`, (_request, reply) => reply.type(type).send(body));
  }
  await app.ready();
  return app;
}
