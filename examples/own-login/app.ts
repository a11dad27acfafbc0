import { readFileSync } from 'node:fs';
import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance, type FastifyReply } from 'fastify';
import { AdminError, createAdminClient } from 'foyer-login/admin';
import { addHandOff } from './hand-off.js';
import type { Members } from './members.js';
import { homePage, type Links, MAX_NAME_LENGTH, problemPage, settingsPage, signInPage, signOutPage } from './pages.js';
import { Sessions } from './sessions.js';

type Route = { Body: URLSearchParams; Querystring: { login_request?: string; return_to?: string; saved?: string } };

// No Cross-Origin-Opener-Policy, which would cut an app's popup off from it. No `form-action`, which would stop the
// redirects that follow the sign-in form.
const headers: Record<string, string> = {
  'content-security-policy': "default-src 'none'; style-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

function show(reply: FastifyReply, html: string, status: number = 200): FastifyReply {
  return reply.code(status).type('text/html; charset=utf-8').send(html);
}

/** Foyer knows only the members who have logged in somewhere, and the site works on while Foyer is down. */
async function tellFoyer(call: Promise<unknown>): Promise<void> {
  await call.catch(({ code, message }: AdminError) => {
    if (code !== 'not_found') console.error(`Foyer was not told: ${message}`);
  });
}

/** A library that had its members and its sign-in page before it offered "Login with Larch Library". */
export async function librarySite(links: Links, adminKey: string, members: Members): Promise<FastifyInstance> {
  const foyer = createAdminClient({ url: links.foyerUrl, key: adminKey });
  const sessions = new Sessions();
  const app = Fastify();
  await app.register(cookie);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) =>
    done(null, new URLSearchParams(String(body))),
  );

  app.addHook('preHandler', async (request, reply) => {
    reply.headers(headers);
    request.body ??= new URLSearchParams();
    // Against cross-site request forgery: a browser names the origin of every form that it posts.
    const isForeign = request.method === 'POST' && request.headers.origin !== links.siteUrl;
    return isForeign ? show(reply, problemPage('foreignForm'), 403) : undefined;
  });
  app.setNotFoundHandler((_request, reply) => show(reply, problemPage('notFound'), 404));
  app.setErrorHandler((error, _request, reply) => {
    if (!(error instanceof AdminError)) throw error;
    if (['not_found', 'conflict', 'invalid_argument'].includes(error.code))
      return show(reply, problemPage('over'), 400);
    console.error(`The hand-off failed: ${error.message}`);
    return show(reply, problemPage('foyerDown'), 503);
  });

  addHandOff(app, foyer, sessions);

  app.get<Route>('/sign-in', async ({ query: { login_request: id } }, reply) => {
    const login = id ? await foyer.loginRequests.get(id) : undefined;
    return show(reply, signInPage({ login, email: login?.prompt.includes('select_account') ? '' : login?.loginHint }));
  });
  app.post<Route>('/sign-in', async (request, reply) => {
    const { body } = request;
    const id = request.query.login_request;
    if (id && body.has('cancel')) return reply.redirect((await foyer.loginRequests.reject(id)).redirectTo, 303);
    const email = body.get('email') ?? '';
    const member = await members.withPassword(email, body.get('password') ?? '');
    if (!member) {
      const login = id ? await foyer.loginRequests.get(id) : undefined;
      return show(reply, signInPage({ login, email, failed: true }), 400);
    }
    sessions.start(request, reply, member, id);
    return reply.redirect(id ? `/foyer/login?${new URLSearchParams({ login_request: id })}` : '/', 303);
  });

  // `--logout-url`. Anyone can link here, so it asks first, and follows `return_to` only to Foyer.
  const afterSignOut = ({ return_to: url }: Route['Querystring']): string =>
    typeof url === 'string' && url.startsWith(`${links.foyerUrl}/ap/logout/done?`) ? new URL(url).href : '/';
  app.get<Route>('/sign-out', (request, reply) => {
    const session = sessions.of(request);
    return session ? show(reply, signOutPage(session.member)) : reply.redirect(afterSignOut(request.query));
  });
  app.post<Route>('/sign-out', async (request, reply) => {
    const session = sessions.of(request);
    sessions.end(request, reply);
    // Or Your Account would stay open in this browser for up to an hour.
    if (session) await tellFoyer(foyer.users.signOut(session.member.id));
    return reply.redirect(afterSignOut(request.query), 303);
  });

  // `--account-url`
  app.get<Route>('/settings', (request, reply) => {
    const member = sessions.of(request)?.member;
    if (!member) return reply.redirect('/sign-in');
    return show(reply, settingsPage(links, member, 'saved' in request.query ? 'saved' : undefined));
  });
  app.post<Route>('/settings', async (request, reply) => {
    const member = sessions.of(request)?.member;
    if (!member) return reply.redirect('/sign-in', 303);
    const name = (request.body.get('name') ?? '').replace(/[\s\p{Cc}]+/gu, ' ').trim();
    if (!name || name.length > MAX_NAME_LENGTH) return show(reply, settingsPage(links, member, 'badName'), 400);
    member.name = name;
    // Apps see it at once, and not only after the next login.
    await tellFoyer(foyer.users.update(member.id, { name }));
    return reply.redirect('/settings?saved', 303);
  });

  app.get('/', (request, reply) => show(reply, homePage(links, sessions.of(request)?.member)));
  // This file runs from dist/, and the style sheet needs no build.
  const styles = readFileSync(new URL('../../../examples/own-login/library.css', import.meta.url));
  app.get('/library.css', (_request, reply) => reply.type('text/css').send(styles));
  await app.ready();
  return app;
}
