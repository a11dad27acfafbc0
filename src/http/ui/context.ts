import { type Context, createContext, type Provider } from 'preact';
import { useContext } from 'preact/hooks';
import type { Catalogue } from '../../text/catalogue.js';
import type { Assets } from './brand/assets.js';
import type { Brand } from './brand/brand.js';

/** What any part of a page may need to know about the server that shows it. */
export interface PageContext {
  text: Catalogue;
  brand: Brand;
  assets: Assets;
  basePath: string;
  /** The address of one of our own paths, under the public URL's path, in the language that the app asked for. */
  href(path: string): string;
  formToken(): string;
  /** Set where there is a language to choose. */
  switcher?: { offered: string[]; pageToReturnTo(): string };
  /** Set where the browser may have come by another address. Behind a proxy only the browser knows. */
  publicUrlInDoubt?: string;
  /** Set on the test server alone. */
  usersToPick?: { name: string; email: string }[];
}

const context: Context<PageContext | undefined> = createContext<PageContext | undefined>(undefined);

export const PageProvider: Provider<PageContext | undefined> = context.Provider;

export function usePage(): PageContext {
  const page = useContext(context);
  if (!page) throw new Error('A page was rendered outside sendPage.');
  return page;
}

/** The words of the visit that the page is for. */
export function useText(): Catalogue {
  return usePage().text;
}
