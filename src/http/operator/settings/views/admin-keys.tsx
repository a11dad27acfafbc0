import type { VNode } from 'preact';
import { type AdminCollection, adminCollections, type NewAdminKey } from '../../../../operator/doors/admin-keys.js';
import type { AdminKey } from '../../../../store/operator/admin-keys.js';
import { useText } from '../../../ui/context.js';
import { FieldProblem, Form, Notice } from '../../../ui/forms.js';
import { Copyable, Fact, Facts, Row, SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage, OperatorDetail } from '../../views/frame.js';
import { ButtonLink, Chips, Choices, ExactField, FormPage, type FormProps } from './parts.js';

export type ListedAdminKey = AdminKey & { hasExpired: boolean };

const NEW_KEY = '/admin/keys/new';

const collectionNames: Record<AdminCollection, string> = {
  users: 'Users',
  'login-requests': 'Login requests',
  companies: 'Companies',
  applications: 'Applications',
  clients: 'Clients',
  scopes: 'Scopes',
  apis: 'APIs',
  providers: 'Providers',
  'notice-endpoints': 'Notice endpoints',
  audit: 'Audit record',
};

const lives = [
  { value: '7d', label: 'In 7 days' },
  { value: '90d', label: 'In 90 days' },
  { value: '365d', label: 'In a year' },
  { value: 'never', label: 'Never' },
];

const RIGHTS_TO_SIGN_IN = ['users:write', 'login-requests:write'];

export function AdminKeyRow({ adminKey }: { adminKey: ListedAdminKey }): VNode {
  const { date, time } = useText().format;
  const { id, name, rights, createdAt, expiresAt, usedAt, hasExpired } = adminKey;
  const detail = (
    <>
      <Chips names={rights} />
      Made {date(createdAt)} ·{' '}
      {expiresAt === null ? 'Never expires' : `${hasExpired ? 'Expired' : 'Expires'} ${time(expiresAt)}`} ·{' '}
      {usedAt === null ? 'Never used' : `Last used ${time(usedAt)}`}
    </>
  );
  return (
    <Row title={name} badge={hasExpired && 'Expired'} detail={detail}>
      <ButtonLink to={`/admin/keys/${id}/revoke`} label="Revoke" subject={name} look="danger" />
    </Row>
  );
}

export function KeyFormPage(form: FormProps<NewAdminKey>): VNode {
  const { shell, values, refusal } = form;
  const problem = refusal?.fields.rights;
  return (
    <FormPage shell={shell} refusal={refusal} tab="keys" title="Make an admin key" action={NEW_KEY} submit="Continue">
      <ExactField form={form} name="name" label="Name" hint="Say what uses it. The audit record shows this name." />
      <fieldset class="field rights" aria-describedby={problem && 'rights-problem'}>
        <legend>Rights</legend>
        {problem && <FieldProblem id="rights-problem">{problem}</FieldProblem>}
        {adminCollections.map((collection) => (
          <div key={collection}>
            <span aria-hidden="true">{collectionNames[collection]}</span>
            {(collection === 'audit' ? ['Read'] : ['Read', 'Write']).map((verb) => {
              const right = `${collection}:${verb.toLowerCase()}`;
              return (
                <label class="check" key={right}>
                  <input type="checkbox" name="rights" value={right} checked={values.rights.includes(right)} />
                  {verb} <span class="unseen">{collectionNames[collection]}</span>
                </label>
              );
            })}
          </div>
        ))}
        <p class="hint">Writing does not include reading.</p>
      </fieldset>
      <Choices
        type="radio"
        name="expires"
        legend="It expires"
        choices={lives}
        chosen={[values.expires ?? '']}
        problem={refusal?.fields.expires}
      />
    </FormPage>
  );
}

function KeyFacts({ adminKey: { name, rights, expiresAt } }: { adminKey: AdminKey }): VNode {
  const { time } = useText().format;
  return (
    <Facts>
      <Fact label="Name">{name}</Fact>
      <Fact label="Rights">
        <Chips names={rights} />
      </Fact>
      <Fact label="Expires">{expiresAt === null ? 'Never' : time(expiresAt)}</Fact>
    </Facts>
  );
}

export function ConfirmKeyPage({
  shell,
  planned,
  expires,
}: {
  shell: Shell;
  planned: AdminKey;
  expires: string;
}): VNode {
  const hidden = { name: planned.name, rights: planned.rights.join(' '), expires, confirmed: 'yes' };
  const opensAccounts = planned.rights.some((right) => RIGHTS_TO_SIGN_IN.includes(right));
  return (
    <OperatorDetail shell={shell} tab="keys" title="Make this key?" narrow>
      <Section>
        <Form action={NEW_KEY}>
          <Notice tone="warning">
            Whoever has it has these rights, with no second factor.
            {opensAccounts && ' They are enough to sign in as your users.'}
          </Notice>
          <KeyFacts adminKey={planned} />
          {Object.entries(hidden).map(([name, value]) => (
            <input key={name} type="hidden" name={name} value={value} />
          ))}
          <SaveButtons label="Make the key" cancel="/admin/keys" />
        </Form>
      </Section>
    </OperatorDetail>
  );
}

export function MadeKeyPage({ shell, made }: { shell: Shell; made: AdminKey & { secret: string } }): VNode {
  return (
    <OperatorDetail shell={shell} tab="keys" title="Your new key" narrow>
      <Section>
        <Notice tone="warning">Copy it now. Only its hash is stored, so it cannot be shown again.</Notice>
        <Copyable>{made.secret}</Copyable>
        <p class="hint">
          Send it to <code>/admin/v1</code> in the header <code>Authorization: Bearer</code>.
        </p>
        <KeyFacts adminKey={made} />
        <div class="actions">
          <ButtonLink to="/admin/keys" label="Done" />
        </div>
      </Section>
    </OperatorDetail>
  );
}

export function RevokeKeyPage({ shell, adminKey }: { shell: Shell; adminKey: AdminKey }): VNode {
  const { time } = useText().format;
  return (
    <ConfirmPage
      shell={shell}
      tab="keys"
      title={`Revoke ${adminKey.name}?`}
      lead={adminKey.usedAt === null ? 'It was never used.' : `It was last used ${time(adminKey.usedAt)}.`}
      action={`/admin/keys/${adminKey.id}/revoke`}
      warning="Every call with this key is refused from now on. This cannot be undone."
      submit="Revoke the key"
    >
      <KeyFacts adminKey={adminKey} />
    </ConfirmPage>
  );
}
