import type { VNode } from 'preact';
import { HISTORY_DAYS } from '../../../access/link-history.js';
import type { LinkStory, LookUp } from '../../../oauth/links/look-up.js';
import type { Application } from '../../../store/apps/applications.js';
import { usePage, useText } from '../../ui/context.js';
import { Button, Field, Notice } from '../../ui/forms.js';
import { Chips, Status } from '../../ui/review.js';
import { Fact, Facts, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { applicationPath } from '../paths.js';
import { ApplicationTab } from './frame.js';

const tones = { connected: 'success', paused: 'warning', ended: 'danger' } as const;

interface Props {
  shell: Shell;
  application: Application;
  idPrefix: string;
  typed: string;
  result: LookUp | undefined;
}

export function LinksPage({ shell, application, idPrefix, typed, result }: Props): VNode {
  const words = useText().linkHistory;
  return (
    <ApplicationTab shell={shell} application={application} tab="links">
      <Section title={words.title} lead={words.lead(HISTORY_DAYS)}>
        <search>
          <form method="get" action={usePage().href(`${applicationPath(application.id)}/links`)} novalidate>
            <Field
              name="user_id"
              label={words.userId}
              hint={words.userIdHint}
              value={typed}
              problem={result?.outcome === 'malformed' ? words.malformed(`${idPrefix}.account.AB3…`) : undefined}
              autocomplete="off"
              autocapitalize="none"
              spellcheck={false}
            />
            <div class="actions">
              <Button>{words.lookUp}</Button>
            </div>
          </form>
        </search>
        {result?.outcome === 'none' && <p class="empty">{words.none(HISTORY_DAYS)}</p>}
        {result?.outcome === 'notYetSearchable' && <Notice tone="info">{words.notYetSearchable}</Notice>}
      </Section>
      {result?.outcome === 'found' &&
        result.links.map((link, index) => (
          <Story key={index} title={index === 0 ? words.latest : words.earlier} {...link} />
        ))}
    </ApplicationTab>
  );
}

function Story({ title, madeAt, lastUsedAt, state, ending, scopes, events }: LinkStory & { title: string }): VNode {
  const { format, linkHistory: words } = useText();
  return (
    <Section title={title} action={<Status tone={tones[state]}>{words.states[state]}</Status>}>
      <Facts>
        <Fact label={words.made}>{format.time(madeAt)}</Fact>
        <Fact label={words.lastUsed}>{lastUsedAt === null ? words.noUse : format.date(lastUsedAt)}</Fact>
        {ending?.at ? (
          <Fact label={state === 'ended' ? words.ended : words.since}>{format.time(ending.at)}</Fact>
        ) : null}
        {ending && (
          <Fact label={words.why}>
            {words.causes[ending.cause].title}
            <p class="hint">{words.causes[ending.cause].advice}</p>
          </Fact>
        )}
        {scopes.length > 0 && (
          <Fact label={words.scopes}>
            <Chips items={scopes} />
          </Fact>
        )}
      </Facts>
      {events.length > 0 && (
        <>
          <h3>{words.events}</h3>
          <Rows>
            {events.map(({ cause, at }, index) => (
              <Row
                key={index}
                title={words.causes[cause].title}
                detail={`${format.time(at ?? 0)} · ${words.causes[cause].advice}`}
              />
            ))}
          </Rows>
        </>
      )}
    </Section>
  );
}
