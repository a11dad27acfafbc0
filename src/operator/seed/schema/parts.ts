import { type ZodType, z } from 'zod';
import { claimNameProblem } from '../../../accounts/claims.js';
import { parseDuration } from '../../../platform/duration.js';
import { type Checked, hasControlCharacter, lengthOf, tidyLine } from '../../../platform/typed-text.js';

/** `postalCode`, `postal_code` and `Postal Code` are one key. */
export function looseKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Its `shape` lets the admin API check the same fields in the same way. */
export type Mapping<Shape extends z.ZodRawShape> = ZodType<z.output<z.ZodObject<Shape>>> & { shape: Shape };

/** Refuses an unknown key, since a misspelt one would otherwise be dropped in silence. Null counts as absent. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): Mapping<Shape> {
  const names = Object.keys(shape);
  const respell = (input: unknown, context: z.RefinementCtx): unknown => {
    if (!isMapping(input)) return input;
    const respelled: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(input)) {
      const name = names.find((known) => looseKey(known) === looseKey(key));
      if (name !== undefined && !Object.hasOwn(respelled, name)) respelled[name] = value ?? undefined;
      else if (name !== undefined)
        context.addIssue({ code: 'custom', path: [key], message: 'This key is here twice. Keep one.' });
      else if (key !== '$schema') {
        context.addIssue({
          code: 'custom',
          path: [key],
          message: `There is no such key here. Use: ${names.join(', ')}.`,
        });
      }
    }
    return respelled;
  };
  const object = z.object(shape, { error: `Expected keys with values, from: ${names.join(', ')}.` });
  return Object.assign(z.preprocess(respell, object), { shape });
}

/** May be left out, and a single text stands for a list of one. */
export function list<Item>(item: ZodType<Item>): ZodType<Item[]> {
  const asList = (input: unknown): unknown => (typeof input === 'string' ? [input].filter(Boolean) : (input ?? []));
  return z.preprocess(asList, z.array(item, { error: 'Expected a list.' })).prefault([]);
}

export function textList(item: ZodType<string>): ZodType<string[]> {
  return list(item).transform((items) => [...new Set(items)]);
}

export const anyText: z.ZodString = z.string({
  error: (issue) => (issue.input === undefined ? 'This is missing. Add it.' : 'Expected text here. Put it in quotes.'),
});

export function line(maxLength: number, minLength: number = 1): ZodType<string> {
  return anyText
    .transform(tidyLine)
    .refine((value) => value.length >= minLength, 'This is empty. Fill it in.')
    .refine((value) => lengthOf(value) <= maxLength, `Use at most ${maxLength} characters.`);
}

export function credential(maxBytes: number): ZodType<string> {
  return anyText
    .trim()
    .refine((value) => value !== '' && Buffer.byteLength(value) <= maxBytes, `Use 1 to ${maxBytes} bytes.`)
    .refine((value) => !hasControlCharacter(value), 'Remove the line break or control character.');
}

export const claimName: ZodType<string> = anyText
  .trim()
  .refine((name) => !claimNameProblem(name), { error: ({ input }) => claimNameProblem(String(input)) });

/** Text under one of the product's own rules, so that a seed accepts just what a form would. */
export function checked<Problem extends string>(
  check: (typed: string) => Checked<Problem>,
  messages: Record<Problem, string>,
): ZodType<string> {
  return anyText.transform((typed, context) => {
    const result = check(typed);
    if (result.problem === undefined) return result.value as string;
    context.addIssue({ code: 'custom', message: messages[result.problem] });
    return z.NEVER;
  });
}

export function choice<const Choice extends string>(...choices: [Choice, ...Choice[]]): ZodType<Choice> {
  const tidy = (input: unknown): unknown => (typeof input === 'string' ? input.trim().toLowerCase() : input);
  return z.preprocess(tidy, z.enum(choices, { error: `Use one of: ${choices.join(', ')}.` }));
}

export const onOrOff: ZodType<boolean> = z
  .preprocess(
    (input) => (typeof input === 'object' ? input : String(input).trim()),
    z.stringbool({ error: 'Use true or false.' }),
  )
  .meta({ type: 'boolean' });

/** As crypt(3) and its heirs, Django, Werkzeug, LDAP and Spring write them. A bare digest looks like any random text. */
const HASH_FORMS = [
  /^\$(2[abxy]?|[1567]|g?y|apr1|argon2(id|i|d)|scrypt|bcrypt-sha256|pbkdf2[\w-]*)\$\S{20,}$/,
  /^\$[PHS]\$[./\w]{31,}$/,
  /^(pbkdf2_sha\d+|argon2|bcrypt(_sha256)?|scrypt)\$\S{20,}$/,
  /^(pbkdf2|scrypt):[\w:]+\$\S{20,}$/,
  /^\{(s?sha\d*|s?md5|b?crypt|scrypt|argon2|pbkdf2[\w-]*)\}\S{20,}$/i,
];

export function isNoHash(value: string): boolean {
  return !HASH_FORMS.some((form) => form.test(value.trim()));
}

/** May be left out, which the ledger then remembers as null. */
export function orNull<Value>(schema: ZodType<Value>): ZodType<Value | null> {
  return schema.optional().transform((value) => value ?? null);
}

/** A list, or one text with spaces or commas between the names. */
export const scopeNames: ZodType<string[]> = list(
  anyText
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .refine((names) => names.every((name) => /^[!#-[\]-~]+$/.test(name)), 'Use printable ASCII, without " and \\.'),
).transform((lists) => [...new Set(lists.flat())]);

const TIME_ADVICE = 'Use seconds, or a time such as 15m, 12h or 30d.';

/** In seconds. */
export const time: ZodType<number | null> = orNull(
  z
    .union([z.string(), z.number()], { error: TIME_ADVICE })
    .transform((given) => parseDuration(String(given)))
    .pipe(z.number({ error: TIME_ADVICE })),
);
