import type { VNode } from 'preact';
import type { ConsentItem } from '../../oauth/consent.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import type { Catalogue } from '../../text/catalogue.js';
import { useText } from './context.js';
import { Icon, type IconName } from './icons.js';

interface About {
  user: User;
  /** With OpenID Connect, `profile` reads more. */
  isOpenId: boolean;
}

export function ConsentItems({ items, ...about }: { items: ConsentItem[] } & About): VNode {
  return (
    <ul class="items">
      {items.map((item) => (
        <li key={item.name}>
          {item.essential ? (
            <div class="item">
              <ItemText item={item} {...about} />
            </div>
          ) : (
            <label class="item">
              <ItemText item={item} {...about} />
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

function ItemText({ item, user, isOpenId }: { item: ConsentItem } & About): VNode {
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
        {isOpenId && item.name === 'profile' && (
          <span>{user.extraProfile.picture ? text.consent.withUsernameAndPicture : text.consent.withUsername}</span>
        )}
      </span>
    </>
  );
}

export function makerOf({ consent }: Catalogue, { selfRegistered, companyName }: Application): string {
  if (!selfRegistered) return consent.madeBy(companyName);
  return selfRegistered === 'document' ? consent.vouchedBy(companyName) : consent.unvouched;
}

export function PrivacyLink({ application }: { application: Application }): VNode | null {
  const text = useText();
  if (!application.privacyUrl) return null;
  return (
    <a href={application.privacyUrl} target="_blank" rel="noopener noreferrer">
      {text.consent.privacy(application.name)}
      <Icon name="external" />
      <span class="unseen"> {text.common.opensNewTab}</span>
    </a>
  );
}
