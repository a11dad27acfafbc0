import type { FastifyInstance } from 'fastify';
import type { AdminClient } from 'foyer-login/admin';
import type { Sessions } from './sessions.js';

/** The one route that Foyer needs. `--login-url` names it. */
export function addHandOff(app: FastifyInstance, foyer: AdminClient, sessions: Sessions): void {
  app.get<{ Querystring: { login_request: string } }>('/foyer/login', async (request, reply) => {
    const id = request.query.login_request;
    const { prompt, maxAge } = await foyer.loginRequests.get(id);
    const session = sessions.of(request);
    const mustAskAgain =
      prompt.includes('login') ||
      prompt.includes('select_account') ||
      (session && maxAge !== null && Date.now() - session.signedInAt > maxAge * 1000);

    if (session && (!mustAskAgain || session.signedInFor === id)) {
      const { id: accountId, name, email } = session.member;
      const user = { accountId, name, email, emailVerified: true, authTime: new Date(session.signedInAt) };
      return reply.redirect((await foyer.loginRequests.accept(id, user)).redirectTo);
    }
    if (prompt.includes('none')) return reply.redirect((await foyer.loginRequests.reject(id)).redirectTo);
    return reply.redirect(`/sign-in?${new URLSearchParams({ login_request: id })}`);
  });
}
