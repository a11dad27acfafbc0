// What the operator can set for an application. Support sees the same rows, without their buttons.
import type { VNode } from 'preact';
import type { AppReport } from '../../../../operator/review/finding-apps.js';
import { useText } from '../../../ui/context.js';
import { Button, Field, type FieldProps, Form } from '../../../ui/forms.js';
import { aboutScope, Chips } from '../../../ui/review.js';
import { Action, Fact, Facts, Row, Rows, Section } from '../../../ui/shell.js';
import { appPath, HOSTS } from '../paths.js';

export interface RefusedField {
  name: string;
  typed: string;
  problem: string;
}

interface Props {
  report: AppReport;
  isAdmin: boolean;
}

export function OneField({
  action,
  submit,
  refused,
  ...field
}: FieldProps & { action: string; submit: string; refused: RefusedField | undefined }): VNode {
  const own = refused?.name === field.name ? refused : undefined;
  return (
    <div class="one-field">
      <Form action={action}>
        <Field
          {...field}
          value={own?.typed ?? field.value}
          problem={own?.problem}
          autofocus={own !== undefined}
          autocomplete="off"
          autocapitalize="none"
          spellcheck={false}
        />
        <Button look="secondary">{submit}</Button>
      </Form>
    </div>
  );
}

export function Trust({ report: { application, fingerprint }, isAdmin }: Props): VNode {
  const { verified, firstParty, selfRegistered } = application;
  const toggle = (path: string, isOn: boolean, turnOn: string, turnOff: string): VNode | false =>
    isAdmin && (
      <Action
        action={`${appPath(application)}/${path}`}
        values={isOn ? {} : { on: 'yes', shown: fingerprint }}
        label={isOn ? turnOff : turnOn}
      />
    );
  return (
    <Section title="Trust">
      <Rows>
        <Row
          title={verified ? 'Verified' : 'Not verified'}
          detail="A verified application has a mark on the consent page, until its name, logo or return hosts change."
        >
          {toggle('verified', verified, 'Verify', 'Take the mark off')}
        </Row>
        {(firstParty || !selfRegistered) && (
          <Row
            title={firstParty ? 'First party' : 'Third party'}
            detail="A first-party application is your own. Its users are not asked for consent."
          >
            {toggle('first-party', firstParty, 'Make first party', 'Make third party')}
          </Row>
        )}
      </Rows>
    </Section>
  );
}

export function Scopes({ report: { application, scopes }, isAdmin }: Props): VNode {
  const text = useText();
  return (
    <Section title="Your scopes" lead="Taking one back also takes it from the tokens that were issued.">
      {scopes.length === 0 ? (
        <p class="empty">You have defined no scopes.</p>
      ) : (
        <Rows>
          {scopes.map((scope) => {
            const isAllowed = application.allowedScopes.includes(scope.name);
            return (
              <Row key={scope.name} title={scope.name} badge={isAllowed && 'Allowed'} detail={aboutScope(text, scope)}>
                {isAdmin && (
                  <Action
                    action={`${appPath(application)}/scopes`}
                    values={{ scope: scope.name, on: isAllowed ? '' : 'yes' }}
                    label={isAllowed ? 'Take back' : 'Allow'}
                    subject={scope.name}
                  />
                )}
              </Row>
            );
          })}
        </Rows>
      )}
    </Section>
  );
}

export function Limits({ report: { application }, isAdmin, refused }: Props & { refused?: RefusedField }): VNode {
  const { number } = useText().format;
  const { allowedGroups, rate } = application;
  const path = appPath(application);
  return (
    <Section title="Limits">
      {isAdmin ? (
        <>
          <OneField
            action={`${path}/groups`}
            name="groups"
            label="Allowed groups"
            hint="With commas between them. Users outside them lose access at once. Empty lets everyone in."
            optional
            value={allowedGroups.join(', ')}
            submit="Save groups"
            refused={refused}
          />
          <OneField
            action={`${path}/rate`}
            name="rate"
            label="Calls a minute"
            hint="Token and profile calls past it get 429. Each process counts its own. Empty is no limit."
            inputmode="numeric"
            optional
            value={rate ?? ''}
            submit="Save rate"
            refused={refused}
          />
        </>
      ) : (
        <Facts>
          <Fact label="Allowed groups">{allowedGroups.length > 0 ? <Chips items={allowedGroups} /> : 'Everyone'}</Fact>
          <Fact label="Calls a minute">{rate === null ? 'No limit' : number(rate)}</Fact>
        </Facts>
      )}
    </Section>
  );
}

export function Hosts({ report: { application, hosts }, isAdmin }: Props): VNode {
  return (
    <Section
      title="Hosts"
      lead="Suspending one stops every self-registered application there and at its subdomains, and keeps new ones out."
    >
      <Rows>
        {hosts.map(({ host, suspendedAs }) => (
          <Row
            key={host}
            title={host}
            badge={suspendedAs && (suspendedAs === host ? 'Suspended' : `Suspended with ${suspendedAs}`)}
          >
            {isAdmin && (
              <Action
                action={`${HOSTS}/${suspendedAs ? 'resume' : 'suspend'}`}
                values={{ host: suspendedAs ?? host, from: application.id }}
                label={suspendedAs ? 'Let in again' : 'Suspend host'}
                subject={suspendedAs ?? host}
              />
            )}
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
