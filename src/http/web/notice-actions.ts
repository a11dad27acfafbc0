import type { EndpointAction } from '../../apps/notices/endpoints.js';
import type { Done } from './signed-in.js';

/** For each action on a notice endpoint: what the next page says, and where that is, under the endpoint's own. */
export const afterAction: Record<EndpointAction, { done: Done; page: string }> = {
  test: { done: 'noticeQueued', page: '' },
  'send-again': { done: 'noticeQueued', page: '' },
  'switch-on': { done: 'noticesOn', page: '' },
  'rotate-secret': { done: 'noticeSecretRotated', page: '/secret' },
  remove: { done: 'endpointRemoved', page: '' },
};

export function needsRecentSignIn(action: EndpointAction): boolean {
  return action === 'rotate-secret' || action === 'remove';
}
