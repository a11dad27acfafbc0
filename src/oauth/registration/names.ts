// A client that nobody has checked must not show under a name that people trust.

/** Letters and digits that are drawn like a Latin letter, after the letter that they stand for. */
const LOOKALIKES = `aаαɑᴀ@ bвβьʙƀ cсϲᴄ dԁᴅđð eеεᴇ3 fꜰƒ gɡɢ hнһηʜħ iіιıɩɪɨ1lʟł|ӏ! jјᴊ kкκᴋ mмᴍ nпνոɴ oоοօσᴏøɵ0 pрρᴘ qԛ rгʀ
  sѕꜱ5$ tтτᴛŧ uυսᴜ vᴠ wԝωᴡ xхχ yуγүʏ zζᴢ`;
/** A shorter one is too often part of an honest word. */
const TELLING_LENGTH = 5;
const plainLetters = new Map(
  LOOKALIKES.split(/\s+/).flatMap(([plain = '', ...others]) => others.map((other): [string, string] => [other, plain])),
);

function letterAt(offset: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + (offset % 32));
}

/** Its words as they look, so that two spellings which a person could not tell apart are equal. */
function wordsOf(name: string): string[] {
  const bare = name
    .normalize('NFKD')
    // Letters in black circles and squares, and those that flags are made of, which NFKD leaves alone.
    .replace(/[\u{1F150}-\u{1F169}\u{1F170}-\u{1F189}]/gu, (letter) => letterAt((letter.codePointAt(0) ?? 0) - 0x1f150))
    .replace(/[\u{1F1E6}-\u{1F1FF}]/gu, (letter) => letterAt((letter.codePointAt(0) ?? 0) - 0x1f1e6))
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

/** Whether it spells one of the trusted names, however that is spaced. A short Latin one counts only as whole words. */
export function passesFor(name: string, trusted: string[]): boolean {
  const words = wordsOf(name);
  const [joined, spaced] = [words.join(''), ` ${words.join(' ')} `];
  return trusted
    .map((each) => wordsOf(each).join(''))
    .filter((each) => each !== '' && joined.includes(each))
    .some(
      (each) =>
        each.length >= TELLING_LENGTH ||
        !/^[a-z\d]+$/.test(each) ||
        new RegExp(` ${[...each].join(' ?')} `).test(spaced),
    );
}

/** Lisu and Cherokee have a double of nearly every Latin capital, and no language mixes the others with Latin in one word. */
export function isDisguised(name: string): boolean {
  const isMixed = (word: string): boolean =>
    /\p{sc=Latin}/u.test(word) && /[\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Armenian}\p{sc=Coptic}]/u.test(word);
  return /[\p{sc=Lisu}\p{sc=Cherokee}]/u.test(name) || name.split(/[^\p{L}\p{M}]+/u).some(isMixed);
}
