import type { VNode } from 'preact';
import type { ConsentItem } from '../../oauth/consent.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import type { Catalogue } from '../../text/catalogue.js';
import { nearestOf } from '../../text/tags.js';
import { useText } from './context.js';
import { OptionalMark } from './forms.js';
import { Icon, type IconName } from './icons.js';
import { OutsideLink } from './layout.js';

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

const scopeWords = new Map<string, keyof Catalogue['consent']['scopes']>([
  ['profile', 'profile'],
  ['profile:user_id', 'userId'],
  ['openid', 'userId'],
  ['postal_code', 'postalCode'],
  ['email', 'email'],
  ['offline_access', 'offlineAccess'],
]);

export function labelOf(text: Catalogue, item: ConsentItem): string {
  const { name, description, descriptions = {} } = item;
  const builtIn = scopeWords.get(name);
  if (builtIn) return text.consent.scopes[builtIn];
  const language = nearestOf([text.language], Object.keys(descriptions));
  return (language && descriptions[language]) ?? description ?? name;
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
          <bdi>{labelOf(text, item)}</bdi>
          {!item.essential && <OptionalMark />}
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
  if (!selfRegistered) return consent.madeBy({ company: companyName });
  return selfRegistered === 'document' ? consent.vouchedBy({ host: companyName }) : consent.unvouched;
}

export function PrivacyLink({ application }: { application: Application }): VNode | null {
  const text = useText();
  if (!application.privacyUrl) return null;
  return <OutsideLink to={application.privacyUrl}>{text.consent.privacy({ app: application.name })}</OutsideLink>;
}
