// A client that nobody has checked must not show under a name that people trust.

/** Letters and digits that are drawn like a Latin letter, after the letter that they stand for. */
const LOOKALIKES =
  'aаαɑ@ bвβь cсϲ dԁ eеεё3 gɡ hнһη iіιıɩ1l|ӏ! jј kкκ mм nпνո oоοօσ0 pрρ qԛ rг sѕ5$ tтτ uυս wԝω xхχ yуγү zζ';
const plainLetters = new Map(
  LOOKALIKES.split(' ').flatMap(([plain = '', ...others]) => others.map((other): [string, string] => [other, plain])),
);

/** Its words as they look, so that two spellings which a person could not tell apart are equal. */
function wordsOf(name: string): string[] {
  const bare = name
    .normalize('NFKD')
    .replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, '')
    .replace(/[!|@$]+(?!\p{L})/gu, ' ');
  const letters = [...bare.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').toLowerCase()].map(
    (letter) => plainLetters.get(letter) ?? letter,
  );
  return letters
    .join('')
    .replaceAll('rn', 'm')
    .replaceAll('vv', 'w')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** Whether some run of its words spells one of the trusted names, however they are spaced. */
export function passesFor(name: string, trusted: string[]): boolean {
  const words = wordsOf(name);
  const runs = new Set(
    words.flatMap((_word, start) =>
      words.slice(start).map((_last, index) => words.slice(start, start + index + 1).join('')),
    ),
  );
  const whole = words.join('');
  return trusted
    .map((each) => wordsOf(each).join(''))
    .some((each) => runs.has(each) || (/[^\p{Script=Latin}\d]/u.test(each) && whole.includes(each)));
}

/** No language mixes these within a word, so it is done to deceive, perhaps with a letter that the list above lacks. */
export function mixesScripts(name: string): boolean {
  return name
    .split(/[^\p{L}\p{M}]+/u)
    .some(
      (word) =>
        /\p{Script=Latin}/u.test(word) &&
        /[\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Armenian}\p{sc=Cherokee}\p{sc=Lisu}\p{sc=Coptic}]/u.test(word),
    );
}
