import type { VNode } from 'preact';
import { type ClientForm, clientFields, clientSwitches } from '../../../apps/client-form.js';
import { clientTypes, installedAppOf, kindOf } from '../../../apps/client-kinds.js';
import type { Application } from '../../../store/apps/applications.js';
import type { Client, OldSecret } from '../../../store/apps/clients.js';
import { useText } from '../../ui/context.js';
import { Notice } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { Copyable, Fact, Facts, Section, type Shell } from '../../ui/shell.js';
import { applicationPath, clientPath } from '../paths.js';
import type { Snippet } from '../snippets.js';
import { ApplicationTab } from './frame.js';

interface ListedClient {
  client: Client;
  form: ClientForm;
  apiKey: string | undefined;
  oldSecret: OldSecret | undefined;
  snippets: Snippet[];
}

export function SettingsPage({
  shell,
  application,
  clients,
}: {
  shell: Shell;
  application: Application;
  clients: ListedClient[];
}): VNode {
  const text = useText();
  const words = text.console;
  const path = applicationPath(application.id);
  const button = (to: string, label: string, look: string = 'secondary'): VNode => (
    <Link to={path + to} look={`button ${look}`}>
      {label}
    </Link>
  );
  return (
    <ApplicationTab shell={shell} application={application} tab="settings">
      <Section title={words.information} action={button('/edit', words.edit)}>
        <Facts>
          <Fact label={words.name}>{application.name}</Fact>
          <Fact label={words.description}>{application.description}</Fact>
          <Fact label={words.privacyUrl}>{application.privacyUrl}</Fact>
          <Fact label={words.applicationId}>
            <code>{application.id}</code>
          </Fact>
          {application.allowedScopes.length > 0 && (
            <Fact label={words.extraScopes}>{codeLines(application.allowedScopes)}</Fact>
          )}
        </Facts>
      </Section>
      {clientTypes.map((type) => {
        const { title, lead, add } = words.clientKinds[type];
        return (
          <Section key={type} title={title} lead={lead} action={button(`/new-${type}-client`, add)}>
            {clients
              .filter(({ client }) => client.settings.type === type)
              .map((listed) => (
                <ClientCard key={listed.client.ref} {...listed} />
              ))}
          </Section>
        );
      })}
      <Section
        title={words.deleteApplication}
        lead={words.deleteApplicationLead}
        action={button('/delete', text.account.deleteShort, 'danger')}
      />
    </ApplicationTab>
  );
}

function codeLines(values: string[]): VNode[] | undefined {
  const lines = values.map((value) => (
    <code class="line" key={value}>
      {value}
    </code>
  ));
  return lines.length > 0 ? lines : undefined;
}

function ClientCard({ client, form, apiKey, oldSecret, snippets }: ListedClient): VNode {
  const text = useText();
  const words = text.console;
  const { settings } = client;
  const app = installedAppOf(settings);
  const { entries, switchedOn } = form;
  const path = clientPath(client);
  return (
    <div class="client" id={`client-${client.ref}`}>
      <Facts>
        <Fact label={words.clientId}>
          <Copyable>{client.id}</Copyable>
        </Fact>
        {kindOf(settings).keepsSecret && (
          <Fact label={words.clientSecret}>
            <Link to={`${path}/secret`}>{words.showSecret}</Link>
            {oldSecret && <span class="hint">{words.oldSecretUntil(text.common.time(oldSecret.expiresAt))}</span>}
          </Fact>
        )}
        {clientFields[settings.type].map(({ name }) => (
          <Fact key={name} label={words.clientFields[name].label}>
            {codeLines(entries[name]?.map(({ typed }) => typed) ?? [])}
          </Fact>
        ))}
        {app && <Fact label={words.builtInReturnUri}>{codeLines([app.builtInReturnUri])}</Fact>}
        {clientSwitches[settings.type].map((name) => (
          <Fact key={name} label={words.clientFields[name].label}>
            {switchedOn.includes(name) ? words.on : words.off}
          </Fact>
        ))}
      </Facts>
      {apiKey && <Folded label={words.apiKey} code={apiKey} />}
      {snippets.map(({ kind, code }) => (
        <Folded key={kind} label={words.snippets[kind]} code={code} />
      ))}
      {snippets.length === 0 && <Notice tone="info">{words.needsAddress}</Notice>}
      <div class="actions">
        <Link to={path} look="button secondary">
          {words.edit} <span class="unseen">{client.id}</span>
        </Link>
        <Link to={`${path}/delete`} look="button danger">
          {text.account.deleteShort} <span class="unseen">{client.id}</span>
        </Link>
      </div>
    </div>
  );
}

function Folded({ label, code }: { label: string; code: string }): VNode {
  return (
    <details>
      <summary>{label}</summary>
      <Copyable>{code}</Copyable>
    </details>
  );
}
