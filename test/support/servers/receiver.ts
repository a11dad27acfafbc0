import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { ADMIN_KEY } from '../people/hand-off.js';
import { seedWithAdmins } from '../people/operators.js';
import { startProvider } from '../provider.js';
import { startLoopbackServer } from './loopback-server.js';

export const NOTICE_SECRET = `whsec_${Buffer.from('a notice secret for local use only').toString('base64')}`;

/** An app's server. `answer` gives a status, or a promise of one. Each request is kept, by its path. */
export async function startReceiver(answer = () => 204) {
  const receiver = { requests: [], answer };
  receiver.url = await startLoopbackServer(async (request, response) => {
    const received = { path: request.url, headers: request.headers, body: await text(request) };
    receiver.requests.push(received);
    response.writeHead(await receiver.answer(received), { location: '/elsewhere' }).end('a private answer');
  });
  receiver.at = (path) => ({ url: receiver.url + path, secret: NOTICE_SECRET });
  return receiver;
}

export async function deliver({ server: { background } }) {
  await background.notices.run();
  await background.dispatcher.settled();
}

/** The requests that have arrived since the last call. */
export async function arrivals(provider, receiver) {
  await deliver(provider);
  return receiver.requests.splice(0);
}

export const opened = ({ body, headers }, secret = NOTICE_SECRET) => new Webhook(secret).verify(body, headers);

/** The types that each path has been sent since the last call, with their signatures checked. */
export async function typesTold(provider, receiver) {
  const told = {};
  for (const request of await arrivals(provider, receiver)) {
    const name = request.path.slice(1);
    told[name] = [...(told[name] ?? []), opened(request).type];
  }
  return told;
}

/** The example seed, where the shop, the news and the operator each have an endpoint. */
export const seedWithEndpoints = (receiver, change) =>
  seedWithAdmins((parts) => {
    parts.shop.notices = receiver.at('/shop');
    parts.seed.companies[1].applications[0].notices = receiver.at('/news');
    parts.seed.notices = receiver.at('/operator');
    parts.seed.users[1].accountId = 'zoe';
    change?.(parts);
  });

/** With nothing left to be sent of what the seed caused. */
export async function startWithEndpoints(change, options) {
  const receiver = await startReceiver();
  const provider = await startProvider({ seed: seedWithEndpoints(receiver, change), adminKey: ADMIN_KEY, ...options });
  await arrivals(provider, receiver);
  return { provider, receiver, told: () => typesTold(provider, receiver), arrived: () => arrivals(provider, receiver) };
}
