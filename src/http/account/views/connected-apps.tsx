import type { VNode } from 'preact';
import type { ConsentItem } from '../../../oauth/consent.js';
import type { ConnectedApp } from '../../../store/oauth/authorizations.js';
import { labelOf, PrivacyLink } from '../../ui/consent-items.js';
import { useText } from '../../ui/context.js';
import { AppMark } from '../../ui/marks.js';
import { Action, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { AccountTab } from './frame.js';

type ListedApp = ConnectedApp & { items: ConsentItem[] };

export function ConnectedAppsPage({ shell, apps }: { shell: Shell; apps: ListedApp[] }): VNode {
  const words = useText().account;
  return (
    <AccountTab shell={shell} tab="apps">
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

function AppDetail({ application, since, items }: ListedApp): VNode {
  const text = useText();
  const words = text.account;
  return (
    <>
      <p>{words.appDetail(application.companyName || text.consent.unvouched, text.common.date(since))}</p>
      <ul class="chips" aria-label={words.mayRead}>
        {[...new Set(items.map((item) => labelOf(text, item)))].map((label) => (
          <li key={label}>{label}</li>
        ))}
      </ul>
      <PrivacyLink application={application} />
    </>
  );
}
