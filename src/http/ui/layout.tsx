import type { ComponentChildren, VNode } from 'preact';
import { type AssetName, assetPaths } from './brand/assets.js';
import { usePage, useText } from './context.js';

interface PageProps {
  title: string;
  /** Says so in the title, which is the first thing that a screen reader reads. */
  hasError?: boolean;
  children: ComponentChildren;
}

export function useAssetHref(name: AssetName): string {
  const { href, assets } = usePage();
  return href(`${assetPaths[name]}?v=${assets.named(name).version}`);
}

export function Document({ title, hasError, children }: PageProps): VNode {
  const text = useText();
  const { brand, usersToPick, publicUrlInDoubt } = usePage();
  return (
    <html lang={text.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <meta name="robots" content="noindex" />
        <title>{text.common.pageTitle(hasError ? text.common.titleWithError(title) : title, brand.name)}</title>
        <link rel="icon" href={useAssetHref('logo')} />
        <link rel="stylesheet" href={useAssetHref('styles')} />
        <script defer src={useAssetHref('script')} />
      </head>
      <body>
        {usersToPick && <aside class="banner">{text.common.testServer}</aside>}
        {publicUrlInDoubt && (
          <aside class="banner" id="other-address" hidden>
            {text.problems.otherAddress.banner} <a href={`${publicUrlInDoubt}/`}>{publicUrlInDoubt}</a>
          </aside>
        )}
        {children}
      </body>
    </html>
  );
}

export function BrandMark(): VNode {
  const { brand } = usePage();
  return (
    <span class="brand">
      <img src={useAssetHref('logo')} alt="" height="32" />
      {brand.name}
    </span>
  );
}

/** One task in one card, under the operator's brand. It fits a phone and a popup. */
export function CardPage({
  title,
  hasError,
  children,
  footer,
  wide,
}: PageProps & { footer?: ComponentChildren; wide?: boolean }): VNode {
  return (
    <Document title={title} hasError={hasError}>
      <div class={wide ? 'stage wide' : 'stage'}>
        <header>
          <BrandMark />
        </header>
        <main class="card">{children}</main>
        {footer && <footer>{footer}</footer>}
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
