import type { VNode } from 'preact';
import { builtInScopeNames } from '../../../../oauth/scopes.js';
import type { Api } from '../../../../store/oauth/apis.js';
import type { OperatorScope } from '../../../../store/oauth/scopes.js';
import { Field, TextArea } from '../../../ui/forms.js';
import { Row, Rows, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage, OperatorTab } from '../../views/frame.js';
import { ApisSection } from './apis.js';
import { ButtonLink, Choices, ExactField, FormPage, type FormProps } from './parts.js';

export type ScopeValues = Partial<Record<keyof OperatorScope, string>>;

const pathOf = ({ name }: OperatorScope, task: string): string =>
  `/admin/scopes/${task}?name=${encodeURIComponent(name)}`;

const subjects = [
  { value: 'user', label: 'A user', hint: 'They allow it on the consent page.' },
  { value: 'client', label: 'Nobody', hint: 'An app’s server gets it for itself, with client credentials.' },
];

export function ScopesPage({ shell, scopes, apis }: { shell: Shell; scopes: OperatorScope[]; apis: Api[] }): VNode {
  return (
    <OperatorTab shell={shell} tab="scopes">
      <Section
        title="Scopes"
        lead={`What apps can ask for, besides the built-in ${builtInScopeNames.join(', ')}.`}
        action={<ButtonLink to="/admin/scopes/new" label="Add a scope" look="primary" />}
      >
        {scopes.length === 0 ? (
          <p class="empty">You have no scopes of your own yet.</p>
        ) : (
          <Rows>
            {scopes.map((scope) => (
              <ScopeRow key={scope.name} scope={scope} />
            ))}
          </Rows>
        )}
      </Section>
      <ApisSection apis={apis} />
    </OperatorTab>
  );
}

function ScopeRow({ scope }: { scope: OperatorScope }): VNode {
  const { name, description, subject, claims } = scope;
  const detail = (
    <>
      <bdi>{description}</bdi>
      {claims.length > 0 && <div>Releases {claims.join(', ')}</div>}
    </>
  );
  return (
    <Row title={name} badge={subject === 'client' && 'For servers'} detail={detail}>
      <div class="actions">
        <ButtonLink to={pathOf(scope, 'edit')} label="Edit" subject={name} />
        <ButtonLink to={pathOf(scope, 'remove')} label="Remove" subject={name} look="danger" />
      </div>
    </Row>
  );
}

export function ScopeFormPage({ scope, ...form }: FormProps<ScopeValues> & { scope?: OperatorScope }): VNode {
  const { shell, values, refusal } = form;
  return (
    <FormPage
      shell={shell}
      refusal={refusal}
      tab="scopes"
      title={scope ? `Edit ${scope.name}` : 'Add a scope'}
      action={scope ? pathOf(scope, 'edit') : '/admin/scopes/new'}
    >
      {!scope && (
        <ExactField
          form={form}
          name="name"
          label="Name"
          hint="What apps send, such as orders:read. It cannot change."
        />
      )}
      <Field
        name="description"
        label="Description"
        hint="What the consent page says, such as “See your orders”."
        autocomplete="off"
        dir="auto"
        value={values.description}
        problem={refusal?.fields.description}
      />
      <TextArea
        name="descriptions"
        label="In other languages"
        hint="One on each line, such as “de: Bestellungen ansehen”."
        optional
        dir="auto"
        value={values.descriptions}
        problem={refusal?.fields.descriptions}
      />
      <Choices type="radio" name="subject" legend="Who grants it" choices={subjects} chosen={[values.subject ?? '']} />
      <ExactField
        form={form}
        name="claims"
        label="Claims that it releases"
        optional
        hint="Put spaces between them. Apps that have the scope already get a new claim too."
      />
    </FormPage>
  );
}

export function RemoveScopePage({ shell, scope }: { shell: Shell; scope: OperatorScope }): VNode {
  return (
    <ConfirmPage
      shell={shell}
      tab="scopes"
      title={`Remove ${scope.name}?`}
      lead={scope.description}
      action={pathOf(scope, 'remove')}
      warning="This takes it from every app, every API and every issued token. It cannot be undone."
      submit="Remove the scope"
    />
  );
}
