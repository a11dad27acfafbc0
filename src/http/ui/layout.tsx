import type { ComponentChildren, VNode } from 'preact';
import { ownNameOf } from '../../text/tags.js';
import { type AssetName, assetPaths } from './brand/assets.js';
import { type PageContext, usePage, useText } from './context.js';
import { Button, Form } from './forms.js';
import { Icon } from './icons.js';

interface PageProps {
  title: string;
  /** Says so in the title, which is the first thing that a screen reader reads. */
  hasError?: boolean;
  children: ComponentChildren;
}

export function useAssetHref(name: AssetName): string {
  const { basePath, assets } = usePage();
  return `${basePath}${assetPaths[name]}?v=${assets.named(name).version}`;
}

export function Document({ title, hasError, children }: PageProps): VNode {
  const text = useText();
  const { brand, usersToPick, publicUrlInDoubt } = usePage();
  return (
    <html lang={text.language} dir={text.direction}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="robots" content="noindex" />
        <title>
          {text.common.pageTitle({
            title: hasError ? text.common.titleWithError({ title }) : title,
            brand: brand.name,
          })}
        </title>
        <link rel="icon" href={useAssetHref('favicon')} />
        <link rel="stylesheet" href={useAssetHref('styles')} />
        {brand.styles !== undefined && <OwnStyles />}
        <script defer src={useAssetHref('script')} />
      </head>
      <body>
        {usersToPick && <aside class="banner">{text.common.testServer}</aside>}
        {publicUrlInDoubt && (
          <aside class="banner" id="other-address" hidden>
            {text.problems.otherAddress.banner}{' '}
            <a href={`${publicUrlInDoubt}/`} dir="ltr">
              {publicUrlInDoubt}
            </a>
          </aside>
        )}
        {children}
      </body>
    </html>
  );
}

function OwnStyles(): VNode {
  return <link rel="stylesheet" href={useAssetHref('ownStyles')} />;
}

export function BrandMark(): VNode {
  const { brand } = usePage();
  const darkLogo = useAssetHref('darkLogo');
  return (
    <span class="brand">
      <picture>
        {brand.darkLogo && <source media="(prefers-color-scheme: dark)" srcset={darkLogo} />}
        <img src={useAssetHref('logo')} alt="" height="32" />
      </picture>
      <bdi>{brand.name}</bdi>
    </span>
  );
}

interface FootProps {
  /** Whether loading the page again would lose what it shows, so that its language cannot be switched. */
  isOneOff?: boolean;
  children?: ComponentChildren;
}

/** Under every page: its own last words, the operator's links, and the switcher. */
export function Foot({ isOneOff, children }: FootProps): VNode | null {
  const { brand, switcher, text } = usePage();
  const links = (['terms', 'privacy', 'help'] as const).flatMap((name) => {
    const to = brand.links[name];
    return to ? (
      <OutsideLink key={name} to={to}>
        {text.common[name]}
      </OutsideLink>
    ) : (
      []
    );
  });
  const hasSwitcher = switcher && !isOneOff;
  if (!children && !hasSwitcher && links.length === 0) return null;
  return (
    <footer>
      {children && <div>{children}</div>}
      {links.length > 0 && <p class="own-links">{links}</p>}
      {hasSwitcher && <Switcher {...switcher} />}
    </footer>
  );
}

/** A choice waits for the button, since arrow keys would otherwise load a page at each step. */
function Switcher({ offered, pageToReturnTo }: NonNullable<PageContext['switcher']>): VNode {
  const { common, language } = useText();
  return (
    <div class="switcher">
      <Form action="/ap/language">
        <input type="hidden" name="next" value={pageToReturnTo()} />
        <Icon name="globe" />
        <select name="language" aria-label={common.language}>
          {offered.map((tag) => (
            <option key={tag} value={tag} lang={tag} selected={tag === language}>
              {ownNameOf(tag)}
            </option>
          ))}
        </select>
        <Button look="link">{common.changeLanguage}</Button>
      </Form>
    </div>
  );
}

/** One task in one card, under the operator's brand. It fits a phone and a popup. */
export function CardPage({
  title,
  hasError,
  children,
  footer,
  wide,
  isOneOff,
}: PageProps & Pick<FootProps, 'isOneOff'> & { footer?: ComponentChildren; wide?: boolean }): VNode {
  return (
    <Document title={title} hasError={hasError}>
      <div class={wide ? 'stage wide' : 'stage'}>
        <header>
          <BrandMark />
        </header>
        <main class="card">{children}</main>
        <Foot isOneOff={isOneOff}>{footer}</Foot>
      </div>
    </Document>
  );
}

export function Heading({
  mark,
  title,
  children,
}: {
  mark?: VNode;
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="heading">
      {mark}
      <h1>{title}</h1>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Link({ to, children, look }: { to: string; children: ComponentChildren; look?: string }): VNode {
  return (
    <a href={usePage().href(to)} class={look}>
      {children}
    </a>
  );
}

/** In a new tab, so that the login under way is not lost. */
export function OutsideLink({ to, children }: { to: string; children: string }): VNode {
  return (
    <a href={to} target="_blank" rel="noopener noreferrer">
      {children}
      <Icon name="external" />
      <span class="unseen"> {useText().common.opensNewTab}</span>
    </a>
  );
}
