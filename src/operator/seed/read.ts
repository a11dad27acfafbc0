import {
  type Document,
  type ErrorCode,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { toUsername } from '../../accounts/usernames.js';
import { apiKeyOfUrl } from '../../oauth/resources.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { readTextFile } from '../../platform/files/text-file.js';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import { looseKey } from './schema/parts.js';
import { type SeedContent, seedSchema } from './schema/seed.js';
import { withVariable } from './variables.js';

const MAX_SEED_BYTES = 5 * 1024 * 1024;
const MAX_REPORTED_MISTAKES = 3;
/** Compiling the schema would take longer than the one use of it. */
const ONCE = { jitless: true };

export type SeedPath = PropertyKey[];

export interface Seed {
  content: SeedContent;
  /** Names a place for a message, such as "seed.yaml, line 4, users[0].email". */
  placeOf(path: SeedPath): string;
}

interface Mistake {
  path: SeedPath;
  message: string;
}

// The parser's own messages can quote the file, which holds passwords.
const syntaxAdvice: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'Inside double quotes, write a backslash as \\\\.',
  DUPLICATE_KEY: 'This key is here twice. Keep one.',
  MULTIPLE_DOCS: 'A second document starts here. Merge the two.',
  TAB_AS_INDENT: 'Indent YAML with spaces, not tabs.',
};
const GENERAL_ADVICE = 'Check the commas, quotes, brackets and indentation here and on the line before.';
const QUOTE_ADVICE = 'A value that starts with ! & * @ or % needs quotes around it.';
const VARIABLE_ADVICE = `Within [ ] or { }, a \${NAME} needs quotes around it.`;

export function readSeedFile(path: string): Seed {
  return parseSeed(readTextFile(path, 'seed file', MAX_SEED_BYTES), path);
}

/** Only a seed that has something to be said about it is parsed as text, which is what finds the line. */
export function seedOfObject(given: unknown, name: string): Seed {
  const source = JSON.stringify(given, null, 2);
  if (source.includes('${') || /"claims": \{/i.test(source)) return parseSeed(source, name);
  const asText = (_key: string, value: unknown): unknown => (typeof value === 'object' ? value : String(value));
  const parsed = seedSchema.safeParse(JSON.parse(source, asText), ONCE);
  if (!parsed.success || repeatsIn(parsed.data).length > 0) return parseSeed(source, name);
  return { content: parsed.data, placeOf: (path) => parseSeed(source, name).placeOf(path) };
}

/** JSON is YAML too, so one parser reads both and knows the line of every value. */
function parseSeed(source: string, name: string): Seed {
  const lineCounter = new LineCounter();
  // The failsafe schema reads every value as text, so a postal code 02134 or a password 1e3 stays as written.
  const document = parseDocument(source, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    lineCounter,
    prettyErrors: false,
  });
  const refuseSyntax = (offset: number, advice: string): never => {
    const { line, col } = lineCounter.linePos(offset);
    throw new SetupError(`${name}, line ${line}, column ${col}: This is not valid JSON or YAML. ${advice}`);
  };
  const [broken] = [...document.errors, ...document.warnings];
  if (broken) {
    const needsQuotes = ['TAG_RESOLVE_FAILED', 'BAD_SCALAR_START', 'BAD_ALIAS'].includes(broken.code);
    if (source.startsWith('${', broken.pos[0] - 1)) refuseSyntax(broken.pos[0], VARIABLE_ADVICE);
    refuseSyntax(broken.pos[0], needsQuotes ? QUOTE_ADVICE : (syntaxAdvice[broken.code] ?? GENERAL_ADVICE));
  }
  visit(document, {
    Alias: (_key, alias) => (alias.resolve(document) ? undefined : refuseSyntax(alias.range?.[0] ?? 0, QUOTE_ADVICE)),
    Scalar(role, scalar, ancestors) {
      if (role === 'key' || typeof scalar.value !== 'string') return;
      if (scalar.type === 'PLAIN' && ancestors.some(isClaimsOfUser)) scalar.value = asJsonWould(scalar.value);
      if (typeof scalar.value !== 'string') return;
      try {
        scalar.value = withVariable(scalar.value, process.env);
      } catch (error) {
        throw new SetupError(`${name}, line ${lineCounter.linePos(scalar.range?.[0] ?? 0).line}: ${reasonOf(error)}`);
      }
    },
  });

  const within = (path: SeedPath): string => `line ${lineCounter.linePos(offsetOf(document, path)).line}${spell(path)}`;
  const parsed = seedSchema.safeParse(contentOf(document, name), ONCE);
  const mistakes: Mistake[] = parsed.success ? repeatsIn(parsed.data) : parsed.error.issues;
  if (!parsed.success || mistakes.length > 0) {
    const reported = mistakes.slice(0, MAX_REPORTED_MISTAKES).map(({ path, message }) => `${within(path)}: ${message}`);
    const more = mistakes.length > reported.length ? ` And ${mistakes.length - reported.length} more.` : '';
    throw new SetupError(`${name}, ${reported.join(' Also ')}${more}`);
  }
  return { content: parsed.data, placeOf: (path) => `${name}, ${within(path)}` };
}

/** A scope's and a provider's are lists of names. */
function isClaimsOfUser(node: unknown): boolean {
  return isPair(node) && isScalar(node.key) && looseKey(String(node.key.value)) === 'claims' && isMap(node.value);
}

/** A claim keeps its type. Digits that would not come back as they were written, such as 02134, stay text. */
function asJsonWould(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function contentOf(document: Document, name: string): unknown {
  if (document.contents === null)
    throw new SetupError(`${name} is empty. Give it users, scopes, companies, apis or providers.`);
  try {
    return document.toJS({ maxAliasCount: 1000 });
  } catch {
    throw new SetupError(`${name} has aliases that are too many or cannot be merged. Write their values out.`);
  }
}

function spell(path: SeedPath): string {
  // A misplaced quote or colon can turn a password into a key, so only a key that looks like one is repeated.
  const key = (part: PropertyKey): string => (/^[a-z_ ]{1,24}$/i.test(String(part)) ? String(part) : '(a key)');
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${key(part)}`));
  return parts.join('').replace(/^\./, ', ');
}

/** Where the value at `path` starts, or else the nearest thing around it. */
function offsetOf(document: Document, path: SeedPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const part of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && looseKey(String(key.value)) === looseKey(String(part)))
      : undefined;
    node = isSeq(node) ? node.items[Number(part)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start) && start.range) offset = start.range[0];
  }
  return offset;
}

function repeatsIn({ users, scopes, companies, providers, apis }: SeedContent): Mistake[] {
  const mistakes: Mistake[] = [];
  const seen = new Map<string, SeedPath>();
  const claim = (identity: string, path: SeedPath): void => {
    const first = seen.get(identity);
    if (first)
      mistakes.push({ path, message: `This repeats ${spell(first).slice(2)}. Make them differ, or remove one.` });
    else seen.set(identity, path);
  };
  for (const [index, { email }] of users.entries()) claim(`user ${emailKeyOf(email)}`, ['users', index, 'email']);
  for (const [index, { accountId }] of users.entries())
    if (accountId) claim(`account ${accountId}`, ['users', index, 'accountId']);
  for (const [index, { username }] of users.entries())
    if (username) claim(`username ${toUsername(username).key}`, ['users', index, 'username']);
  for (const [index, { id, issuer }] of providers.entries()) {
    claim(`provider ${id.toLowerCase()}`, ['providers', index, 'id']);
    claim(`issuer ${issuer}`, ['providers', index, 'issuer']);
  }
  for (const [index, { url }] of apis.entries()) claim(`api ${apiKeyOfUrl(url)}`, ['apis', index, 'url']);
  for (const [index, { name }] of scopes.entries()) claim(`scope ${name}`, ['scopes', index, 'name']);
  for (const [companyIndex, company] of companies.entries()) {
    claim(`company ${company.name.toLowerCase()}`, ['companies', companyIndex, 'name']);
    for (const [appIndex, { name, clients }] of company.applications.entries()) {
      const path = ['companies', companyIndex, 'applications', appIndex];
      claim(`application ${companyIndex} ${name.toLowerCase()}`, [...path, 'name']);
      for (const [index, { id }] of clients.entries()) claim(`client ${id}`, [...path, 'clients', index, 'id']);
    }
  }
  return mistakes;
}
