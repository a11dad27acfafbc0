import type { MetricsDay } from '../../access/activity.js';
import { findClient } from '../../apps/clients.js';
import { hostIn, isWithinHost, plainHostOf } from '../../apps/self-registration.js';
import { tidyLine } from '../../platform/typed-text.js';
import { titleKeyOf } from '../../store/accounts/name-keys.js';
import type { Term } from '../../store/accounts/user-search.js';
import type { AppFilter, ListedApplication } from '../../store/apps/app-search.js';
import type { Application } from '../../store/apps/applications.js';
import type { Client } from '../../store/apps/clients.js';
import type { OperatorDeps } from '../deps.js';
import { type Dossier, dossierOf } from './dossier.js';
import { type Page, pageAt } from './paging.js';

/** Each is tried on every application, so only the longest few count. */
const MAX_TERMS = 4;
const MAX_TERM_LENGTH = 255;
export const DAYS_SHOWN = 30;
export const MOST_USERS_COUNTED = 100_000;

export interface AppQuery {
  search: string;
  filter: AppFilter;
  cursor: string;
}

/** By its id or a client's, or by parts of its name, its company's and its hosts. */
export async function findApps(
  deps: OperatorDeps,
  { search, filter, cursor }: AppQuery,
): Promise<Page<ListedApplication>> {
  const typed = tidyLine(search);
  const named = (await deps.store.applications.find(typed)) ?? (await findClient(deps, typed))?.application;
  const words = typed.split(' ').filter(Boolean);
  const terms = words
    .sort((left, right) => right.length - left.length)
    .slice(0, MAX_TERMS)
    .map(termOf);
  return pageAt(
    cursor,
    (limit, before) => deps.store.appSearch.find({ filter, terms, id: named?.id }, limit, before),
    ({ createdAt, id }) => ({ time: createdAt, id }),
  );
}

/** A URL stands for its host. */
function termOf(word: string): Term {
  const url = /^https?:\/\//i.test(word) ? URL.parse(word) : null;
  const typed = (url ? plainHostOf(url) : word).toLowerCase().slice(0, MAX_TERM_LENGTH).toWellFormed();
  return { typed, plain: titleKeyOf(typed) };
}

export interface AppReport extends Dossier {
  clients: Client[];
  days: MetricsDay[];
  users: number;
  /** Those that a self-registered one can be suspended by. `suspendedAs` is the host itself, or one that it lies in. */
  hosts: { host: string; suspendedAs: string | undefined }[];
}

export async function reportOnApp(deps: OperatorDeps, application: Application): Promise<AppReport> {
  const { clients, appSearch, registrations } = deps.store;
  const { id } = application;
  const hosts = ((await registrations.find(id))?.hosts ?? []).filter((host) => hostIn(host) === host);
  const suspended = hosts.length > 0 ? await registrations.suspendedHosts() : [];
  return {
    ...(await dossierOf(deps, application)),
    clients: await clients.allOf(id),
    days: await deps.activity.days(id, DAYS_SHOWN),
    users: await appSearch.countUsers(id, MOST_USERS_COUNTED),
    hosts: hosts.map((host) => ({ host, suspendedAs: suspended.find((each) => isWithinHost(host, each.host))?.host })),
  };
}
