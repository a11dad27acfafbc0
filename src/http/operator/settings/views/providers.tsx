import type { VNode } from 'preact';
import type { AccountPolicy } from '../../../../accounts/deps.js';
import { callbackUrlOf } from '../../../../accounts/outside/providers.js';
import type { ListedProvider } from '../../../../operator/doors/providers.js';
import { Field, Notice, PasswordField } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { Copyable, Fact, Facts, Section, type Shell } from '../../../ui/shell.js';
import { ConfirmPage, OperatorTab } from '../../views/frame.js';
import { ButtonLink, ExactField, FormPage, type FormProps } from './parts.js';

/** The secret is not among them, since no page repeats it. */
export type ProviderValues = Partial<Record<Exclude<keyof ListedProvider, 'seeded'>, string>>;

type ProviderForm = FormProps<ProviderValues>;

const pathOf = ({ id }: ListedProvider, task: string): string => `/admin/providers/${id}/${task}`;

const ISSUER_HINT = 'Where its OpenID Connect discovery starts, such as https://accounts.example.com.';

interface ListProps {
  shell: Shell;
  providers: ListedProvider[];
  publicUrl: string;
  policy: AccountPolicy;
}

export function ProvidersPage({ shell, providers, publicUrl, policy }: ListProps): VNode {
  return (
    <OperatorTab shell={shell} tab="providers">
      {policy.loginUrl && (
        <Notice tone="warning">No provider is offered, since --login-url has your own site sign everybody in.</Notice>
      )}
      <Section
        title="Providers"
        lead="Other places where people can sign in, with OpenID Connect. Each has a button on the sign-in page."
        action={<ButtonLink to="/admin/providers/new" label="Add a provider" look="primary" />}
      >
        {providers.length === 0 && <p class="empty">There are no providers yet.</p>}
        {providers.map((provider) => (
          <ProviderCard key={provider.id} provider={provider} publicUrl={publicUrl} />
        ))}
      </Section>
    </OperatorTab>
  );
}

function ProviderCard({ provider, publicUrl }: { provider: ListedProvider; publicUrl: string }): VNode {
  const { name, issuer, clientId, scopes, accountIdClaim, claims, seeded } = provider;
  return (
    <div class="client">
      <h3>
        <bdi>{name}</bdi> {seeded && <span class="badge">From the seed</span>}
      </h3>
      <Facts>
        <Fact label="Callback URL">
          <Copyable>{callbackUrlOf(publicUrl, provider)}</Copyable>
        </Fact>
        <Fact label="Issuer">{issuer}</Fact>
        <Fact label="Client ID">{clientId}</Fact>
        <Fact label="Scopes">{scopes.join(' ')}</Fact>
        {accountIdClaim && <Fact label="Account id claim">{accountIdClaim}</Fact>}
        {claims.length > 0 && <Fact label="Claims to copy">{claims.join(' ')}</Fact>}
      </Facts>
      {seeded ? (
        <p class="hint">To change or remove it, edit the seed and restart Foyer.</p>
      ) : (
        <div class="actions">
          <ButtonLink to={pathOf(provider, 'edit')} label="Edit" subject={name} />
          <ButtonLink to={pathOf(provider, 'remove')} label="Remove" subject={name} look="danger" />
        </div>
      )}
    </div>
  );
}

function Credentials({ form, isStored }: { form: ProviderForm; isStored?: boolean }): VNode {
  const again = form.refusal ? ' If you typed one, type it again.' : '';
  return (
    <>
      <ExactField form={form} name="clientId" label="Client ID" hint="The one that the provider gave Foyer." />
      <PasswordField
        name="clientSecret"
        label="Client secret"
        autocomplete="new-password"
        optional={isStored}
        hint={(isStored ? 'Leave it empty to keep the stored one.' : 'It is never shown once saved.') + again}
        problem={form.refusal?.fields.clientSecret}
      />
    </>
  );
}

export function ProviderFormPage({
  provider,
  publicUrl,
  ...form
}: ProviderForm & { provider: ListedProvider | undefined; publicUrl: string }): VNode {
  const { shell, values, refusal } = form;
  return (
    <FormPage
      shell={shell}
      refusal={refusal}
      tab="providers"
      title={provider ? `Edit ${provider.name}` : 'Add a provider'}
      action={provider ? pathOf(provider, 'edit') : '/admin/providers/new'}
    >
      <Field
        name="name"
        label="Name"
        hint="Its button says “Continue with” and this."
        autocomplete="off"
        dir="auto"
        value={values.name}
        problem={refusal?.fields.name}
      />
      {provider ? (
        <div class="field">
          <strong>Issuer</strong>
          <p>
            {provider.issuer} · <Link to={pathOf(provider, 'issuer')}>Change the issuer</Link>
          </p>
        </div>
      ) : (
        <>
          <ExactField
            form={form}
            name="id"
            label="Id"
            hint={`A short word that cannot change. The callback URL to register at the provider is ${callbackUrlOf(publicUrl, { id: 'ID' })}.`}
          />
          <ExactField form={form} name="issuer" label="Issuer" inputmode="url" hint={ISSUER_HINT} />
        </>
      )}
      <Credentials form={form} isStored={provider !== undefined} />
      <ExactField form={form} name="scopes" label="Scopes" optional hint="Unless set: openid email profile." />
      <ExactField
        form={form}
        name="accountIdClaim"
        label="Account id claim"
        optional
        hint="The claim that holds your own id for a user. With it, the provider can open any account, an admin’s too."
      />
      <ExactField
        form={form}
        name="claims"
        label="Claims to copy"
        optional
        hint="They are copied to the account at each sign-in. Put spaces between them."
      />
    </FormPage>
  );
}

export function ChangeIssuerPage({ provider, ...form }: ProviderForm & { provider: ListedProvider }): VNode {
  return (
    <ConfirmPage
      shell={form.shell}
      problem={form.refusal?.summary}
      tab="providers"
      title={`Change the issuer of ${provider.name}?`}
      action={pathOf(provider, 'issuer')}
      warning="Everyone who signed in there is signed out. Accounts are linked to the old issuer, so people from the new one count as new. If it is wrong and you have no other way in, only “foyer users sign-in-link” lets you back."
      submit="Change the issuer"
    >
      <ExactField form={form} name="issuer" label="Issuer" inputmode="url" hint={ISSUER_HINT} />
      <Credentials form={form} />
    </ConfirmPage>
  );
}

export function RemoveProviderPage({
  shell,
  provider,
  isOwnWayIn,
}: {
  shell: Shell;
  provider: ListedProvider;
  isOwnWayIn: boolean;
}): VNode {
  return (
    <ConfirmPage
      shell={shell}
      tab="providers"
      title={`Remove ${provider.name}?`}
      lead={provider.issuer}
      action={pathOf(provider, 'remove')}
      warning="Everyone who signed in there is signed out, and those with no other way in cannot sign in until you add it back. Their accounts stay, and apps keep their tokens."
      submit="Remove the provider"
    >
      {isOwnWayIn && <Notice tone="warning">You signed in there yourself, so this signs you out too.</Notice>}
    </ConfirmPage>
  );
}
