import type { VNode } from 'preact';
import { assistantNames } from '../../../apps/assistants.js';
import { clientTypes } from '../../../apps/client-kinds.js';
import type { Application } from '../../../store/apps/applications.js';
import { useText } from '../../ui/context.js';
import { Link } from '../../ui/layout.js';
import { Fact, Facts, LinkRow, Rows, Section, type Shell } from '../../ui/shell.js';
import { applicationPath, presetPaths } from '../paths.js';
import { ClientCard, codeLines, type ListedClient } from './client-card.js';
import { ApplicationTab } from './frame.js';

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
  const choices = [
    ...clientTypes.map((type) => ({ to: `/new-${type}-client`, ...words.clientKinds[type] })),
    ...assistantNames.map((name) => ({ to: presetPaths[name], ...words.assistants[name] })),
  ];
  const marks = (['firstParty', 'verified'] as const).filter((mark) => application[mark]);
  return (
    <ApplicationTab shell={shell} application={application} tab="settings">
      <Section title={words.information} action={button('/edit', words.edit)}>
        <Facts>
          <Fact label={words.name}>{application.name}</Fact>
          <Fact label={words.description}>{application.description}</Fact>
          <Fact label={words.privacyUrl}>{application.privacyUrl}</Fact>
          <Fact label={words.consentNote}>{application.consentNote}</Fact>
          <Fact label={words.applicationId}>
            <code>{application.id}</code>
          </Fact>
          {application.allowedScopes.length > 0 && (
            <Fact label={words.extraScopes}>{codeLines(application.allowedScopes)}</Fact>
          )}
          {application.allowedGroups.length > 0 && (
            <Fact label={words.allowedGroups}>{codeLines(application.allowedGroups)}</Fact>
          )}
          {marks.length > 0 && (
            <Fact label={words.operatorMarks}>
              {marks.map((mark) => (
                <p key={mark}>{words[mark]}</p>
              ))}
            </Fact>
          )}
        </Facts>
      </Section>
      {clientTypes.map((type) => {
        const { title, lead } = words.clientKinds[type];
        const cards = clients
          .filter(({ client }) => client.settings.type === type)
          .map((listed) => <ClientCard key={listed.client.ref} {...listed} />);
        return (
          cards.length > 0 && (
            <Section key={type} title={title} lead={lead}>
              {cards}
            </Section>
          )
        );
      })}
      <Section title={words.addClient} lead={words.addClientLead}>
        <div class="choices">
          <Rows>
            {choices.map(({ to, add, lead }) => (
              <LinkRow key={to} to={path + to} title={add} detail={lead} />
            ))}
          </Rows>
        </div>
      </Section>
      <Section
        title={words.deleteApplication}
        lead={words.deleteApplicationLead}
        action={button('/delete', text.account.deleteShort, 'danger')}
      />
    </ApplicationTab>
  );
}
