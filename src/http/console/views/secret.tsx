import type { VNode } from 'preact';
import { requiresPrivateKeyJwt } from '../../../apps/client-kinds.js';
import { MAX_OLD_SECRET_DAYS } from '../../../apps/clients.js';
import type { Client, OldSecret } from '../../../store/apps/clients.js';
import { useText } from '../../ui/context.js';
import { Button, Form, Notice } from '../../ui/forms.js';
import { Action, Copyable, Section, type Shell } from '../../ui/shell.js';
import { clientPath } from '../paths.js';
import { ConsoleTask } from './frame.js';

export function NoSecretPage({ shell, client }: { shell: Shell; client: Client }): VNode {
  const words = useText().console;
  return (
    <ConsoleTask shell={shell} application={client.application} title={words.clientSecret} lead={client.id}>
      <Section>
        <p>{words.noSecret}</p>
      </Section>
    </ConsoleTask>
  );
}

export function SecretPage({
  shell,
  client,
  secret,
  oldSecret,
}: {
  shell: Shell;
  client: Client;
  secret: string;
  oldSecret: OldSecret | undefined;
}): VNode {
  const text = useText();
  const words = text.console;
  const path = `${clientPath(client)}/secret`;
  return (
    <ConsoleTask shell={shell} application={client.application} title={words.clientSecret} lead={client.id}>
      <Section>
        <Copyable>{secret}</Copyable>
        <p class="hint">{words.secretLead}</p>
        {requiresPrivateKeyJwt(client.settings) && <Notice tone="info">{words.secretRefused}</Notice>}
      </Section>
      {oldSecret && (
        <Section
          title={words.oldSecret}
          action={<Action action={`${path}/end-old`} label={words.endOldSecret} look="danger" />}
        >
          <p>
            {words.oldSecretUntil(text.format.time(oldSecret.expiresAt))}{' '}
            {words.oldSecretUsed(oldSecret.usedAt === null ? undefined : text.format.time(oldSecret.usedAt))}
          </p>
        </Section>
      )}
      <Section title={words.rotate} lead={words.rotateLead}>
        <Form action={`${path}/rotate`}>
          <fieldset class="field">
            <legend>{words.keepPresent}</legend>
            {[MAX_OLD_SECRET_DAYS, 1, 0].map((days) => (
              <label class="check" key={days}>
                <input type="radio" name="days" value={days} checked={days === MAX_OLD_SECRET_DAYS} />
                {words.graceChoice(days)}
              </label>
            ))}
          </fieldset>
          {oldSecret && <Notice tone="warning">{words.rotateReplacesOld}</Notice>}
          <div class="actions">
            <Button>{words.rotateSubmit}</Button>
          </div>
        </Form>
      </Section>
    </ConsoleTask>
  );
}
