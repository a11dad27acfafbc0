import type { VNode } from 'preact';
import type { Api, ApiSettings } from '../../../../store/oauth/apis.js';
import type { OperatorScope } from '../../../../store/oauth/scopes.js';
import { Checkbox, Field } from '../../../ui/forms.js';
import { Row, Rows, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage } from '../../views/frame.js';
import { ButtonLink, Chips, Choices, ExactField, FormPage, type FormProps } from './parts.js';

export interface ApiValues extends Omit<ApiSettings, 'accessTokenLife' | 'clients'> {
  accessTokenLife: string;
  clients: string;
}

const pathOf = ({ id }: Api, task: string): string => `/admin/apis/${id}/${task}`;

const formats = [
  { value: 'opaque', label: 'Opaque', hint: 'The API asks Foyer about each, so an ending counts at once.' },
  { value: 'jwt', label: 'JWT', hint: 'The API can check one by itself, and then takes it until it expires.' },
];

export function ApisSection({ apis }: { apis: Api[] }): VNode {
  return (
    <Section
      title="APIs"
      lead="Your own servers that take Foyer’s tokens. An app names one in “resource”, and its token is good only there."
      action={<ButtonLink to="/admin/apis/new" label="Add an API" look="primary" />}
    >
      {apis.length === 0 ? (
        <p class="empty">There are no APIs yet.</p>
      ) : (
        <Rows>
          {apis.map((api) => (
            <ApiRow key={api.id} api={api} />
          ))}
        </Rows>
      )}
    </Section>
  );
}

function ApiRow({ api }: { api: Api }): VNode {
  const detail = (
    <>
      <div>{api.url}</div>
      <Chips names={api.scopes} />
      {api.scopes.length === 0 && <div>It has no scopes, so every app may ask users for a token for it.</div>}
      {api.selfRegistered && <div>Open to clients that register themselves.</div>}
    </>
  );
  return (
    <Row title={api.name} badge={api.tokenFormat === 'jwt' && 'JWT'} detail={detail}>
      <div class="actions">
        <ButtonLink to={pathOf(api, 'edit')} label="Edit" subject={api.name} />
        <ButtonLink to={pathOf(api, 'remove')} label="Remove" subject={api.name} look="danger" />
      </div>
    </Row>
  );
}

export function ApiFormPage({
  api,
  scopes,
  ...form
}: FormProps<ApiValues> & { api: Api | undefined; scopes: OperatorScope[] }): VNode {
  const { shell, values, refusal } = form;
  return (
    <FormPage
      shell={shell}
      refusal={refusal}
      tab="scopes"
      title={api ? `Edit ${api.name}` : 'Add an API'}
      lead={api?.url}
      action={api ? pathOf(api, 'edit') : '/admin/apis/new'}
    >
      <Field
        name="name"
        label="Name"
        hint="What the consent page calls it."
        autocomplete="off"
        dir="auto"
        value={values.name}
        problem={refusal?.fields.name}
      />
      {!api && (
        <ExactField
          form={form}
          name="url"
          label="URL"
          inputmode="url"
          hint="It is the audience of its tokens, such as https://api.example.com. It cannot change."
        />
      )}
      <Choices
        type="checkbox"
        name="scopes"
        legend="Its scopes"
        choices={scopes.map(({ name, description }) => ({ value: name, label: name, hint: description }))}
        chosen={values.scopes}
        problem={refusal?.fields.scopes}
        hint={`${scopes.length === 0 ? 'You have none yet. ' : ''}With none, every app may ask users for a token for it.`}
      />
      <Choices type="radio" name="tokenFormat" legend="Its tokens" choices={formats} chosen={[values.tokenFormat]} />
      <ExactField
        form={form}
        name="accessTokenLife"
        label="Life of an access token"
        optional
        hint="Such as 5m. Unless set, a JWT lasts 10 minutes, and an opaque token as long as its client’s others."
      />
      <ExactField
        form={form}
        name="clients"
        label="Clients that may introspect its tokens"
        optional
        hint="The ids of web clients, with spaces between them."
      />
      <Checkbox
        name="selfRegistered"
        label="Open it to clients that register themselves"
        hint="Such as those of MCP. It takes --self-registration too."
        checked={values.selfRegistered}
      />
      <Checkbox
        name="revealAccountId"
        label="Put the account id in its JWTs"
        hint="Apps can read it there, and so recognise a user across companies."
        checked={values.revealAccountId}
      />
    </FormPage>
  );
}

export function RemoveApiPage({ shell, api }: { shell: Shell; api: Api }): VNode {
  return (
    <ConfirmPage
      shell={shell}
      tab="scopes"
      title={`Remove ${api.name}?`}
      lead={api.url}
      action={pathOf(api, 'remove')}
      warning="This ends every token for it, and adding it again revives none. An API that checks JWTs by itself takes each until it expires."
      submit="Remove the API"
    />
  );
}
