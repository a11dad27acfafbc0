import type { VNode } from 'preact';
import { KEY_LEAD_TIME } from '../../../../oauth/openid/signing-keys.js';
import type { ListedKey } from '../../../../operator/keys.js';
import { MINUTE } from '../../../../platform/clock.js';
import { useText } from '../../../ui/context.js';
import { Form, Notice } from '../../../ui/forms.js';
import { Row, Rows, SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage, OperatorDetail, OperatorTab } from '../../views/frame.js';
import { AdminKeyRow, type ListedAdminKey } from './admin-keys.js';
import { ButtonLink } from './parts.js';

const kinds: Record<ListedKey['signs'], { signs: string; ifRetired: string }> = {
  tokens: {
    signs: 'Access and refresh tokens',
    ifRetired: 'Every access, refresh and client token that it signed ends. Their users have to log in again.',
  },
  jwts: {
    signs: 'ID tokens and other JWTs',
    ifRetired: 'The ID tokens, JWT access tokens and mobile API keys that it signed no longer verify.',
  },
};

const retirePath = ({ id }: ListedKey): string => `/admin/keys/${encodeURIComponent(id)}/retire`;

interface KeysProps {
  shell: Shell;
  adminKeys: ListedAdminKey[];
  signingKeys: ListedKey[];
  hasServerKey: boolean;
}

export function KeysPage({ shell, adminKeys, signingKeys, hasServerKey }: KeysProps): VNode {
  const { time } = useText().format;
  return (
    <OperatorTab shell={shell} tab="keys">
      <Section
        title="Admin keys"
        lead="With these, your own servers and scripts call the admin API."
        action={<ButtonLink to="/admin/keys/new" label="Make a key" look="primary" />}
      >
        {hasServerKey && (
          <Notice tone="info">
            This server also has FOYER_ADMIN_KEY, which has every right. To end that one, restart without it.
          </Notice>
        )}
        {adminKeys.length === 0 ? (
          <p class="empty">There are no admin keys yet.</p>
        ) : (
          <Rows>
            {adminKeys.map((key) => (
              <AdminKeyRow key={key.id} adminKey={key} />
            ))}
          </Rows>
        )}
      </Section>
      <Section
        title="Signing keys"
        lead="Rotating ends no token. Retire a key only if it has leaked, or once what it signed may end."
        action={<ButtonLink to="/admin/keys/rotate" label="Rotate" subject="the signing keys" />}
      >
        <Rows>
          {signingKeys.map((key) => (
            <Row
              key={key.id}
              title={kinds[key.signs].signs}
              badge={key.current && 'In use'}
              detail={`Key ${key.id} · Made ${time(key.createdAt)}`}
            >
              <ButtonLink to={retirePath(key)} label="Retire" subject={`key ${key.id}`} look="danger" />
            </Row>
          ))}
        </Rows>
      </Section>
    </OperatorTab>
  );
}

export function RotateKeysPage({ shell }: { shell: Shell }): VNode {
  return (
    <OperatorDetail shell={shell} tab="keys" title="Rotate the signing keys?" narrow>
      <Section>
        <Form action="/admin/keys/rotate">
          <p>
            New tokens are signed with a new key, and JWTs will be in {KEY_LEAD_TIME / MINUTE} minutes, once apps have
            seen theirs. Old tokens keep working. It takes a few seconds.
          </p>
          <SaveButtons label="Rotate the keys" cancel="/admin/keys" />
        </Form>
      </Section>
    </OperatorDetail>
  );
}

export function RetireKeyPage({ shell, signingKey }: { shell: Shell; signingKey: ListedKey }): VNode {
  const { signs, ifRetired } = kinds[signingKey.signs];
  return (
    <ConfirmPage
      shell={shell}
      tab="keys"
      title="Retire this key?"
      lead={`${signs} · Key ${signingKey.id}`}
      action={retirePath(signingKey)}
      warning={`${ifRetired} This cannot be undone.`}
      submit="Retire the key"
    >
      <p>{signingKey.current && 'It is in use, so a new key takes its place first. '}It takes a few seconds.</p>
    </ConfirmPage>
  );
}
