import type { Brand } from '../http/ui/brand/brand.js';
import { SetupError } from '../platform/setup-error.js';
import type { Languages } from '../text/languages.js';
import { builtInLanguages, nearestOf } from '../text/tags.js';
import { checkStyles } from './settings/brand-files.js';
import { flagOf, type Settings, variableOf } from './settings/settings.js';
import type { SettingName } from './settings/table.js';

// How the pages look and speak, from the settings. A mistake stops the start.

export function brandOf(settings: Settings): Brand {
  const { brandCss: styles, brandAssets: files = new Map() } = settings;
  if (styles !== undefined) checkStyles(styles, files);
  return {
    name: settings.brandName,
    color: settings.brandColor,
    logo: settings.brandLogo,
    darkLogo: settings.brandLogoDark,
    favicon: settings.brandFavicon,
    styles,
    files,
    links: { terms: settings.termsUrl, privacy: settings.privacyUrl, help: settings.helpUrl },
  };
}

export async function languagesOf({ texts, languages, defaultLanguage }: Settings): Promise<Languages> {
  const own: Languages['own'] = texts ? (await import('../text/own-texts.js')).readOwnTexts(texts) : new Map();
  const known = [...new Set([...Object.keys(builtInLanguages), ...own.keys()])];
  const find = (name: SettingName, tag: string, among: string[], remedy: string): string => {
    const found = nearestOf([tag], among);
    if (found) return found;
    throw new SetupError(
      `${flagOf(name)} (${variableOf(name)}) cannot have ${tag}. Use one of ${among.toSorted().join(', ')}, or ${remedy}.`,
    );
  };
  const offered = languages
    ? [...new Set(languages.map((tag) => find('languages', tag, known, 'add it with --texts')))]
    : known;
  const usual = defaultLanguage
    ? find('defaultLanguage', defaultLanguage, offered, `add it with ${languages ? '--languages' : '--texts'}`)
    : (offered.find((tag) => tag === 'en') ?? (offered[0] as string));
  return { offered, usual, own };
}
