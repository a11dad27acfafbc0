import type { ComponentChildren, VNode } from 'preact';
import type { AssistantName, LinkFault, LinkLimit } from '../../../apps/assistants.js';
import { type Control, controlGroups } from '../../../apps/client-form/fields.js';
import { type ClientForm, standsOut } from '../../../apps/client-form/form.js';
import { installedAppOf, kindOf, requiresPrivateKeyJwt } from '../../../apps/client-kinds.js';
import type { TokenRules } from '../../../apps/token-rules.js';
import { SECOND } from '../../../platform/clock.js';
import type { Client, OldSecret } from '../../../store/apps/clients.js';
import { useText } from '../../ui/context.js';
import { Notice } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { Copyable, Fact, Facts } from '../../ui/shell.js';
import { clientPath } from '../paths.js';
import type { Snippet } from '../snippets.js';
import { LinkWarnings } from './assistants.js';

export interface ListedClient {
  client: Client;
  issuer: string;
  form: ClientForm;
  blank: ClientForm;
  rules: TokenRules;
  /** The voice assistants that its return URLs lead to. */
  links: { assistant: AssistantName; limits: LinkLimit[]; faults: LinkFault[] }[];
  apiKey: string | undefined;
  oldSecret: OldSecret | undefined;
  snippets: Snippet[];
}

export function codeLines(values: string[]): VNode[] | undefined {
  const lines = values.map((value) => (
    <code class="line" key={value}>
      {value}
    </code>
  ));
  return lines.length > 0 ? lines : undefined;
}

export function ClientCard(listed: ListedClient): VNode {
  const text = useText();
  const words = text.console;
  const { client, issuer, links, apiKey } = listed;
  const path = clientPath(client);
  return (
    <div class="client" id={`client-${client.ref}`}>
      {links.length > 0 && <Linking {...listed} />}
      <Facts>
        <Fact label={words.issuer}>
          <Copyable>{issuer}</Copyable>
        </Fact>
        {links.length === 0 && <Credentials {...listed} />}
        <Settings {...listed} />
      </Facts>
      {apiKey && <Folded label={words.apiKey} code={apiKey} />}
      <Snippets {...listed} />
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

/** What an assistant's console asks for. */
function Linking(listed: ListedClient): VNode {
  const words = useText().console;
  const { client, issuer, links } = listed;
  const assistants = links.map(({ assistant }) => words.assistants[assistant]);
  const scopes = client.settings.defaultScopes ?? [];
  return (
    <>
      <h3>{words.linking.title(assistants.map(({ name }) => name).join(', '))}</h3>
      <p class="hint">{assistants.map(({ paste }) => paste).join(' ')}</p>
      <LinkWarnings limits={links.flatMap(({ limits }) => limits)} faults={links.flatMap(({ faults }) => faults)} />
      <Facts>
        <Fact label={words.linking.authorizationUrl}>
          <Copyable>{`${issuer}/ap/oa`}</Copyable>
        </Fact>
        <Fact label={words.linking.tokenUrl}>
          <Copyable>{`${issuer}/auth/o2/token`}</Copyable>
        </Fact>
        <Credentials {...listed} />
        <Fact label={words.linking.scopes}>
          {scopes.length > 0 && scopes.map((scope) => <Copyable key={scope}>{scope}</Copyable>)}
        </Fact>
      </Facts>
      <h4>{words.linking.ownSettings}</h4>
    </>
  );
}

function Credentials({ client, oldSecret }: ListedClient): VNode {
  const text = useText();
  const words = text.console;
  return (
    <>
      <Fact label={words.clientId}>
        <Copyable>{client.id}</Copyable>
      </Fact>
      {kindOf(client.settings).keepsSecret && (
        <Fact label={words.clientSecret}>
          {client.sealedSecret === null ? (
            words.noSecret
          ) : (
            <>
              <Link to={`${clientPath(client)}/secret`}>{words.showSecret}</Link>
              {requiresPrivateKeyJwt(client.settings) && <span class="hint">{words.secretRefused}</span>}
              {oldSecret && <span class="hint">{words.oldSecretUntil(text.format.time(oldSecret.expiresAt))}</span>}
            </>
          )}
        </Fact>
      )}
    </>
  );
}

/** The basic ones, the others where they are set, and what they come to for tokens. */
function Settings({ client, form, blank, rules }: ListedClient): VNode {
  const words = useText().console;
  const { basic, requests = [], keys = [] } = controlGroups[form.type];
  const shown = [...basic, ...[...requests, ...keys].filter((control) => standsOut(form, blank, control))];
  const app = installedAppOf(client.settings);
  const shownValue = (control: Control): ComponentChildren => {
    if (control.isSwitch) return form.switchedOn.includes(control.name) ? words.on : words.off;
    const values = form.entries[control.name]?.map(({ typed }) => typed) ?? [];
    return control.name === 'jwks' ? words.keyCount(JSON.parse(values.join('')).keys.length) : codeLines(values);
  };
  return (
    <>
      {app && <Fact label={words.builtInReturnUri}>{codeLines([app.builtInReturnUri])}</Fact>}
      {shown.map((control) => (
        <Fact key={control.name} label={words.clientFields[control.name].label}>
          {shownValue(control)}
        </Fact>
      ))}
      {rules.style !== kindOf(form).tokenStyle && (
        <Fact label={words.clientFields.tokenStyle.label}>{words.tokenStyles[rules.style]}</Fact>
      )}
      <Fact label={words.accessTokens}>{words.accessTokenLife(rules.accessTokenLife / SECOND)}</Fact>
      <Fact label={words.refreshTokens}>
        {words.rotation(rules.rotates ? rules.refreshGrace / SECOND : undefined)}{' '}
        {words.refreshTokenLife(rules.refreshIdleLife / SECOND, rules.refreshTotalLife / SECOND)}
      </Fact>
    </>
  );
}

function Snippets({ client: { settings }, snippets, links }: ListedClient): VNode {
  const words = useText().console;
  if (snippets.length === 0 && links.length === 0)
    return <Notice tone="info">{kindOf(settings).keepsSecret ? words.needsAddress : words.needsReturnUrl}</Notice>;
  return (
    <>
      {snippets.map(({ kind, code, skipsPush }) => (
        <Folded key={kind} label={words.snippets[kind]} code={code}>
          {skipsPush && settings.requirePushedRequests && <Notice tone="warning">{words.cannotPush}</Notice>}
        </Folded>
      ))}
    </>
  );
}

function Folded({ label, code, children }: { label: string; code: string; children?: ComponentChildren }): VNode {
  return (
    <details>
      <summary>{label}</summary>
      {children}
      <Copyable>{code}</Copyable>
    </details>
  );
}
