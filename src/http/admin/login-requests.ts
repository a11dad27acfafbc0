import { returnSecretOf } from '../../accounts/outside/hand-off.js';
import { acceptHandOff, rejectHandOff, requireHandOff } from '../../operator/hand-off.js';
import type { AddResource, Call } from './calls.js';
import { bodies, bodyOf } from './input.js';

export function addLoginRequestRoutes(add: AddResource): void {
  add('/login-requests/:id', {
    async GET({ deps, path: { id = '' } }) {
      const { question, expiresAt } = await requireHandOff(deps, id);
      return { ...question, expiresAt: new Date(expiresAt).toISOString() };
    },
  });
  add('/login-requests/:id/accept', {
    async POST(call) {
      const { authTime, amr, ...account } = bodyOf(call.request, bodies.accept);
      await acceptHandOff(call.deps, call.path.id ?? '', {
        ...account,
        signedInAt: authTime ?? undefined,
        amr: amr?.length ? amr : undefined,
      });
      return wayBack(call);
    },
  });
  add('/login-requests/:id/reject', {
    async POST(call) {
      await rejectHandOff(call.deps, call.path.id ?? '');
      return wayBack(call);
    },
  });
}

function wayBack({ deps, path: { id = '' } }: Call): { redirectTo: string } {
  return { redirectTo: `${deps.issuer}/ap/return?login_request=${id}&secret=${returnSecretOf(deps, id)}` };
}
