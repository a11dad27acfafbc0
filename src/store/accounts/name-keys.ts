const MAX_KEY_LENGTH = 60;

/** Letters that Unicode does not take apart, as people type them who lack the key. */
const PLAIN: Record<string, string> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ς: 'σ',
};

/** The words of a text in lower case, without accents or punctuation: "O’Neil-Ruíz" is "oneil" and "ruiz". */
export function plainWordsOf(text: string): string[] {
  return text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/[\u0300-\u036F'’`\p{Default_Ignorable_Code_Point}]/gu, '')
    .replace(/[øłđðħıæœþς]/g, (letter) => PLAIN[letter] ?? letter)
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean);
}

/** What a search finds a name by: its words, and the same with the last one first. */
export function nameKeysOf(name: string | null): { name_key: string | null; surname_key: string | null } {
  const words = plainWordsOf(name ?? '');
  const keyOf = (inOrder: string[]): string => [...inOrder.join(' ')].slice(0, MAX_KEY_LENGTH).join('');
  return {
    name_key: keyOf(words) || null,
    surname_key: words.length > 1 ? keyOf([...words.slice(-1), ...words.slice(0, -1)]) : null,
  };
}

/** What a search finds an application or a company by. Words are run together, so "MyShop" and "My Shop" are one. */
export function titleKeyOf(title: string): string {
  return plainWordsOf(title).join('');
}
