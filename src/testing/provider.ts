import type { HttpDeps } from '../http/requests/deps.js';
import type { TestKit } from '../http/test-kit.js';
import type { Seed } from '../operator/seed/read.js';
import { disableUser, enableUser, signUserOut } from '../operator/users.js';
import { randomSecret } from '../platform/random.js';
import { SetupError } from '../platform/setup-error.js';
import { listen } from '../server/listener.js';
import { readSettings } from '../server/settings/settings.js';
import type { SettingName } from '../server/settings/table.js';
import type { Session } from '../store/accounts/sessions.js';
import type { User } from '../store/accounts/users.js';
import * as acting from './acting.js';
import { endpointsAt } from './endpoints.js';
import { type Input, type inputs, readInput } from './inputs.js';
import * as operating from './operating.js';
import { paramsIn } from './request-log.js';
import { type Run, type Stage, startRun } from './run.js';
import { clientsIn, usersIn } from './seed.js';
import type { AsUser, TestProvider } from './types.js';

export type GivenSettings = Partial<Record<SettingName, unknown>>;

export async function startProvider(
  seed: Seed,
  given: GivenSettings,
  extras: Partial<TestKit> = {},
): Promise<TestProvider> {
  // With the master key as a setting and the database in memory, no folder is ever opened.
  const settings = readSettings({
    ...given,
    adminKey: given.adminKey || randomSecret(),
    masterKey: randomSecret(),
    logLevel: 'silent',
    logFormat: 'json',
    insecureHttp: 'allow',
  });
  const listener = await listen(settings.host, settings.port);
  const stage: Stage = { settings, listener, seed, extras };
  try {
    return providerOn(stage, await startRun(stage));
  } catch (error) {
    await listener.close();
    throw error;
  }
}

function providerOn(stage: Stage, first: Run): TestProvider {
  let run = first;
  let latest: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  stage.listener.serve((request, response) => run.handler(request, response));

  /** Controls take turns, so none works on a run that a reset is closing. */
  function inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (closing) return Promise.reject(new SetupError('This test provider is closed. Start another.'));
    const result = latest.then(work);
    latest = result.catch(() => undefined);
    return result;
  }

  function asUser<Name extends keyof typeof inputs, Result>(
    name: Name,
    given: unknown,
    act: (deps: HttpDeps, session: Session, input: Input<Name>) => Promise<Result>,
  ): Promise<Result> {
    return inTurn(async () => {
      const input = readInput(name, given);
      const { accountId, email = stage.seed.content.users[0]?.email } = input as AsUser;
      return act(run.deps, await acting.sessionOf(run.deps, { accountId, email }), input);
    });
  }

  // Not in turn, since the app may call a control while it handles a notice.
  const deliverNotices = async (): Promise<void> => (await inTurn(() => run)).deliverNotices();

  const toUser = (
    name: keyof typeof inputs,
    given: AsUser | undefined,
    act: (deps: HttpDeps, user: User) => Promise<void>,
  ): Promise<void> => asUser(name, given ?? {}, (deps, { user }) => act(deps, user)).then(deliverNotices);

  return {
    url: run.deps.issuer,
    endpoints: endpointsAt(run.deps.issuer),
    adminKey: stage.settings.adminKey ?? '',
    users: usersIn(stage.seed),
    clients: clientsIn(stage.seed),
    signIn: (url, options) =>
      asUser('signIn', { ...options, url: url && String(url) }, (_deps, session, input) => signIn(run, session, input)),
    issueTokens: (options) => asUser('issueTokens', options, acting.issueTokens),
    approveDevice: (userCode, options) => asUser('approveDevice', { ...options, userCode }, acting.approveDevice),
    denyDevice: (userCode, options) => asUser('denyDevice', { ...options, userCode }, acting.denyDevice),
    removeApp: (options) => asUser('removeApp', options, acting.removeApp).then(deliverNotices),
    updateUser: (changes) => asUser('updateUser', changes, operating.updateUser).then(deliverNotices),
    disableUser: (options) => toUser('disableUser', options, disableUser),
    enableUser: (options) => toUser('enableUser', options, enableUser),
    deleteUser: (options) => toUser('deleteUser', options, operating.deleteUser),
    signOut: (options) => toUser('signOut', options, signUserOut),
    sendTestNotice: (options) =>
      inTurn(() => operating.sendTestNotice(run.deps, readInput('sendTestNotice', options))).then(deliverNotices),
    deliverNotices,
    clock: {
      now: () => inTurn(() => run.deps.clock.now()),
      advance: (seconds) => inTurn(() => run.advance(readInput('advance', { seconds }).seconds)),
    },
    failNext: (endpoint, fault) => inTurn(() => run.faults.add(readInput('failNext', { ...fault, endpoint }))),
    requests: () => inTurn(() => run.requests.all()),
    reset: () =>
      inTurn(async () => {
        const previous = run;
        run = await startRun(stage, previous);
        await previous.close();
      }),
    close() {
      closing ??= inTurn(async () => {
        run.faults.stop();
        await stage.listener.close();
        await run.close();
      });
      return closing;
    },
  };
}

async function signIn({ deps, faults, requests }: Run, session: Session, input: Input<'signIn'>): Promise<string> {
  const own = new URL(endpointsAt(deps.issuer).authorize);
  const url = URL.parse(input.url, own.href);
  // localhost and 127.0.0.1 are the same provider, so the port decides. An app that was not repointed has none.
  if (
    url?.pathname !== own.pathname ||
    url.protocol !== own.protocol ||
    (url.origin !== own.origin && (url.port === '' || url.port !== own.port))
  )
    throw new SetupError(`That URL does not start with ${own.href}. Point the app at this provider.`);
  const query = url.search.slice(1);
  const request = { method: 'GET', path: url.pathname, headers: {}, params: paramsIn(query), body: '' };
  let status = 400;
  try {
    const back = await acting.signIn(deps, session, query, input, () => faults.takeAuthorizeError());
    status = 302;
    return back;
  } finally {
    requests.add({ endpoint: 'authorize', ...request, status, at: deps.clock.now() });
  }
}
