import type { VNode } from 'preact';
import {
  addAdminKey,
  hasKeyExpired,
  listAdminKeys,
  type NewAdminKey,
  planAdminKey,
  revokeAdminKey,
} from '../../../operator/doors/admin-keys.js';
import { type ListedKey, listKeys, retireKey, rotateKeys } from '../../../operator/keys.js';
import { NotFoundError } from '../../../operator/refusals.js';
import type { AdminKey } from '../../../store/operator/admin-keys.js';
import { sendPage } from '../../web/send.js';
import { recentlySignedIn } from '../../web/signed-in.js';
import { type PageRouter, pathPart } from '../../web/visit.js';
import { reports } from '../done.js';
import type { OperatorVisit } from '../guards.js';
import { type Refusal, settle, textsOf } from './forms.js';
import { ConfirmKeyPage, KeyFormPage, MadeKeyPage, RevokeKeyPage } from './views/admin-keys.js';
import { KeysPage, RetireKeyPage, RotateKeysPage } from './views/keys.js';

const PATH = '/admin/keys';

const { finish, shellOf } = reports({
  revoked: 'The key is revoked.',
  rotated: 'There are new keys. Old tokens keep working until you retire theirs.',
  retired: 'The key is retired.',
});

export function addKeyRoutes(admins: PageRouter<OperatorVisit>): void {
  admins.get(PATH, async (visit) => {
    const { deps } = visit;
    const adminKeys = (await listAdminKeys(deps)).map((key) => ({ ...key, hasExpired: hasKeyExpired(deps, key) }));
    const page = { adminKeys, signingKeys: await listKeys(deps), hasServerKey: deps.adminKey !== undefined };
    return sendPage(visit, <KeysPage shell={shellOf(visit)} {...page} />);
  });
  const recent = admins.guarded(recentlySignedIn<OperatorVisit>);
  addAdminKeyRoutes(recent);
  addSigningKeyRoutes(recent);
}

function addAdminKeyRoutes(recent: PageRouter<OperatorVisit>): void {
  recent.get(`${PATH}/new`, async (visit) =>
    sendPage(visit, formPage(visit, { name: '', rights: [], expires: '90d' })),
  );
  recent.post(`${PATH}/new`, (visit, form) => {
    const values = { ...textsOf(form, 'name', 'expires'), rights: form.all('rights') };
    const shell = shellOf(visit);
    const again = (refusal: Refusal): VNode => formPage(visit, values, refusal);
    if (form.text('confirmed') === '')
      return settle(
        visit,
        planAdminKey(visit.deps, values),
        (key) => sendPage(visit, <ConfirmKeyPage shell={shell} planned={key} expires={values.expires} />),
        again,
      );
    // No redirect follows, since the key would have to be kept somewhere on the way.
    return settle(
      visit,
      addAdminKey(visit.deps, values),
      (key) => sendPage(visit, <MadeKeyPage shell={shell} made={key} />),
      again,
    );
  });

  const keyOf = async (visit: OperatorVisit): Promise<AdminKey> => named(visit, await listAdminKeys(visit.deps));
  recent.get(`${PATH}/:id/revoke`, async (visit) =>
    sendPage(visit, <RevokeKeyPage shell={shellOf(visit)} adminKey={await keyOf(visit)} />),
  );
  recent.post(`${PATH}/:id/revoke`, async (visit) => {
    await revokeAdminKey(visit.deps, await keyOf(visit));
    return finish(visit, PATH, 'revoked');
  });
}

function addSigningKeyRoutes(recent: PageRouter<OperatorVisit>): void {
  recent.get(`${PATH}/rotate`, async (visit) => sendPage(visit, <RotateKeysPage shell={shellOf(visit)} />));
  recent.post(`${PATH}/rotate`, async (visit) => {
    await rotateKeys(visit.deps);
    return finish(visit, PATH, 'rotated');
  });

  const keyOf = async (visit: OperatorVisit): Promise<ListedKey> => named(visit, await listKeys(visit.deps));
  recent.get(`${PATH}/:id/retire`, async (visit) =>
    sendPage(visit, <RetireKeyPage shell={shellOf(visit)} signingKey={await keyOf(visit)} />),
  );
  recent.post(`${PATH}/:id/retire`, async (visit) => {
    await retireKey(visit.deps, await keyOf(visit));
    return finish(visit, PATH, 'retired');
  });
}

function named<Key extends { id: string }>(visit: OperatorVisit, keys: Key[]): Key {
  const key = keys.find(({ id }) => id === pathPart(visit, 'id'));
  if (!key) throw new NotFoundError('No key has this id.');
  return key;
}

function formPage(visit: OperatorVisit, values: NewAdminKey, refusal?: Refusal): VNode {
  return <KeyFormPage shell={shellOf(visit)} values={values} refusal={refusal} />;
}
