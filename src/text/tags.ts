// Language tags (BCP 47): reading them as people and programs write them, and finding the nearest one on offer.

/** Each has a file in languages/. The names are their own, as a person who reads nothing else looks for them. */
export const builtInLanguages: Record<string, string> = {
  id: 'Bahasa Indonesia',
  cs: 'Čeština',
  de: 'Deutsch',
  en: 'English',
  es: 'Español',
  fr: 'Français',
  it: 'Italiano',
  nl: 'Nederlands',
  pl: 'Polski',
  'pt-BR': 'Português (Brasil)',
  sv: 'Svenska',
  vi: 'Tiếng Việt',
  tr: 'Türkçe',
  ru: 'Русский',
  uk: 'Українська',
  he: 'עברית',
  ar: 'العربية',
  hi: 'हिन्दी',
  th: 'ไทย',
  ko: '한국어',
  ja: '日本語',
  'zh-Hans': '简体中文',
  'zh-Hant': '繁體中文',
};

export const TAG_ADVICE = 'Use a language tag, such as de or pt-BR.';

const MAX_TAGS = 12;
const MAX_LIST_LENGTH = 500;
const RIGHT_TO_LEFT_SCRIPTS = ['Arab', 'Hebr', 'Thaa', 'Syrc', 'Nkoo', 'Adlm', 'Rohg'];

/** In its usual spelling and without extensions, also from `en_US.UTF-8`. Undefined for one that is malformed. */
export function readTag(typed: string): string | undefined {
  const tag = typed
    .trim()
    .replace(/[.@].*/s, '')
    .replaceAll('_', '-');
  if (Object.hasOwn(builtInLanguages, tag)) return tag;
  if (tag.length > 60 || !/^[a-z]{2,3}(-|$)/i.test(tag)) return undefined;
  try {
    const { language, baseName } = new Intl.Locale(tag);
    return language && language !== 'und' ? baseName : undefined;
  } catch {
    return undefined;
  }
}

/** From a list with spaces or commas, the best first. Weights count as in Accept-Language (RFC 9110 §12.5.4). */
export function tagsIn(list: string): string[] {
  const weighted = list
    .slice(0, MAX_LIST_LENGTH)
    .replace(/\s*([;=])\s*/g, '$1')
    .split(/[\s,]+/)
    .map((entry) => {
      const [typed = '', parameter = 'q=1'] = entry.split(';');
      return { typed, weight: Number(/^q=([01]?(?:\.\d*)?)$/i.exec(parameter)?.[1] ?? 0) };
    })
    .filter(({ typed, weight }) => typed !== '' && weight > 0)
    .sort((one, other) => other.weight - one.weight);
  return [...new Set(weighted.flatMap(({ typed }) => readTag(typed) ?? []))].slice(0, MAX_TAGS);
}

/** The first wish that can be met: as it is, by a shorter tag (RFC 4647 §3.4), or in the same language and script. */
export function nearestOf(wishes: (string | null | undefined)[], offered: string[]): string | undefined {
  for (const wish of wishes) {
    if (!wish) continue;
    if (offered.includes(wish)) return wish;
    const wanted = new Intl.Locale(wish).maximize();
    const kin = offered
      .filter((tag) => tag.split('-')[0] === wanted.language)
      .map((tag) => ({ tag, full: new Intl.Locale(tag).maximize() }))
      .filter(({ full }) => full.script === wanted.script);
    const shorter = offered.filter((tag) => wish.startsWith(`${tag}-`)).sort((one, other) => other.length - one.length);
    // The script comes first: `zh` is shorter than `zh-TW`, but is written in other characters.
    const nearest =
      shorter.find((tag) => kin.some((each) => each.tag === tag)) ??
      (kin.find(({ full }) => full.region === wanted.region) ?? kin[0])?.tag ??
      shorter[0];
    if (nearest) return nearest;
  }
  return undefined;
}

export function directionOf(tag: string): 'ltr' | 'rtl' {
  return tag !== 'en' && RIGHT_TO_LEFT_SCRIPTS.includes(new Intl.Locale(tag).maximize().script ?? '') ? 'rtl' : 'ltr';
}

export function ownNameOf(tag: string): string {
  if (Object.hasOwn(builtInLanguages, tag)) return builtInLanguages[tag] as string;
  const name = new Intl.DisplayNames(tag, { type: 'language' }).of(tag) ?? tag;
  return name.replace(/^./u, (first) => first.toLocaleUpperCase(tag));
}
