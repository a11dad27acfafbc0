import type { VNode } from 'preact';
import type { ListedApp } from '../../../oauth/consent.js';
import { labelOf, PrivacyLink } from '../../ui/consent-items.js';
import { useText } from '../../ui/context.js';
import { AppMark } from '../../ui/marks.js';
import { Action, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { AccountTab } from './frame.js';

export function ConnectedAppsPage({
  shell,
  apps,
  problem,
}: {
  shell: Shell;
  apps: ListedApp[];
  problem?: string;
}): VNode {
  const words = useText().account;
  return (
    <AccountTab shell={shell} tab="apps" problem={problem}>
      <Section title={words.tabs.apps} lead={words.appsLead}>
        {apps.length === 0 ? (
          <p class="empty">{words.noApps}</p>
        ) : (
          <Rows>
            {apps.map((app) => (
              <Row
                key={app.application.id}
                mark={<AppMark application={app.application} />}
                title={app.application.name}
                detail={<AppDetail {...app} />}
              >
                <Action
                  action="/ap/adam"
                  values={{ application: app.application.id }}
                  label={words.remove}
                  subject={app.application.name}
                  look="danger"
                />
              </Row>
            ))}
          </Rows>
        )}
      </Section>
    </AccountTab>
  );
}

function AppDetail({ application, since, lastUsedAt, items }: ListedApp): VNode {
  const text = useText();
  const words = text.account;
  const [company, date] = [application.companyName, text.format.date(since)];
  const optional = items.filter((item) => !item.essential);
  const fixed = new Set(items.filter((item) => item.essential).map((item) => labelOf(text, item)));
  return (
    <>
      <p>{company ? words.appDetail({ company, date }) : words.appDetailUnvouched({ date })}</p>
      <p>{lastUsedAt === null ? words.noUse : words.lastUsed({ date: text.format.date(lastUsedAt) })}</p>
      {fixed.size > 0 && (
        <ul class="chips" aria-label={words.mayRead}>
          {[...fixed].map((label) => (
            <li key={label}>{label}</li>
          ))}
        </ul>
      )}
      {optional.length > 0 && (
        <ul class="chips withdrawable" aria-label={words.optionalAccess}>
          {optional.map((item) => (
            <li key={item.name}>
              {labelOf(text, item)}
              <Action
                action="/ap/adam/withdraw"
                values={{ application: application.id, scope: item.name }}
                label={words.withdraw}
                subject={words.withdrawSubject({ access: labelOf(text, item), app: application.name })}
                look="link"
              />
            </li>
          ))}
        </ul>
      )}
      <PrivacyLink application={application} />
    </>
  );
}
