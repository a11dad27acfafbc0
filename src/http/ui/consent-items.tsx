import type { VNode } from 'preact';
import type { ConsentItem } from '../../oauth/consent.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import type { Catalogue } from '../../text/catalogue.js';
import { useText } from './context.js';
import { Icon, type IconName } from './icons.js';

export function ConsentItems({ items, user }: { items: ConsentItem[]; user: User }): VNode {
  return (
    <ul class="items">
      {items.map((item) => (
        <li key={item.name}>
          {item.essential ? (
            <div class="item">
              <ItemText item={item} user={user} />
            </div>
          ) : (
            <label class="item">
              <ItemText item={item} user={user} />
              <input type="checkbox" name="scope" value={item.name} checked />
            </label>
          )}
        </li>
      ))}
    </ul>
  );
}

export function labelOf(text: Catalogue, item: ConsentItem): string {
  return item.description ?? text.consent.scopes[item.name] ?? item.name;
}

function iconOf({ fields, description }: ConsentItem): IconName {
  if (description) return 'key';
  return fields.includes('postalCode') ? 'place' : 'person';
}

function ItemText({ item, user }: { item: ConsentItem; user: User }): VNode {
  const text = useText();
  const values = [...new Set(item.fields.map((field) => user[field] ?? text.consent.notGiven))];
  return (
    <>
      <Icon name={iconOf(item)} />
      <span class="item-text">
        <strong>
          {labelOf(text, item)}
          {!item.essential && <span class="quiet"> {text.common.optional}</span>}
        </strong>
        {values.map((value) => (
          <span key={value}>
            <bdi>{value}</bdi>
          </span>
        ))}
      </span>
    </>
  );
}

export function PrivacyLink({ application }: { application: Application }): VNode {
  const text = useText();
  return (
    <a href={application.privacyUrl} target="_blank" rel="noopener noreferrer">
      {text.consent.privacy(application.name)}
      <Icon name="external" />
      <span class="unseen"> {text.common.opensNewTab}</span>
    </a>
  );
}
