// The text of the two files of `foyer-login/admin` that come from the API's schema.
import { type Endpoint, type Group, namesInPath } from '../src/http/admin/endpoint.js';
import { groups, shapes } from '../src/http/admin/groups/index.js';
import type { JsonSchema, Shape } from '../src/http/admin/shapes.js';

const HEADER = '// Written by `npm run generate` from src/http/admin/groups. Change it there.';

/** What the library turns into JSON by itself, such as a Date, is allowed on the way in only. */
type Way = 'in' | 'out';

/** By path, and not yet formatted. */
export function adminLibrary(): Record<string, string> {
  return { 'src/admin/types.ts': typesFile(), 'src/admin/calls.ts': callsFile() };
}

const inputs = shapes(({ query, body }) => [query, body]);
const answers = shapes(({ answer }) => [answer]);

function typesFile(): string {
  const declare = (shape: Shape, way: Way): string => {
    const type = typeOf(shape.describe(), way);
    return shape.describe().properties
      ? `export interface ${shape.name} ${type}`
      : `export type ${shape.name} = ${type};`;
  };
  return [
    `${HEADER}\nimport type { AccountId } from './arguments.js';`,
    ...answers.map((shape) => declare(shape, 'out')),
    ...inputs.map((shape) => declare(shape, 'in')),
  ].join('\n\n');
}

function typeOf(schema: JsonSchema, way: Way): string {
  const choices = (schema.anyOf ?? schema.oneOf)?.map((each) => typeOf(each, way));
  const values = ('const' in schema ? [schema.const] : schema.enum)?.map((value) => JSON.stringify(value));
  const types = [schema.type ?? []].flat().map((type) => plainTypeOf(type, schema, way));
  return [...new Set(choices ?? values ?? types)].join(' | ') || 'unknown';
}

function plainTypeOf(type: string, schema: JsonSchema, way: Way): string {
  if (type === 'object') return schema.properties ? membersOf(schema, way) : 'Record<string, unknown>';
  if (type === 'string' && schema.format === 'date-time' && way === 'in') return 'Date | string';
  if (type !== 'array') return type === 'integer' ? 'number' : type;
  // The library turns nothing in a list into JSON by itself.
  const item = typeOf(schema.items as JsonSchema, 'out');
  return /^[^{]*\|/.test(item) ? `(${item})[]` : `${item}[]`;
}

function membersOf({ properties = {}, required = [] }: JsonSchema, way: Way): string {
  const members = Object.entries(properties as Record<string, JsonSchema>).map(([name, member]) => {
    const special = way === 'in' && { accountId: 'AccountId', cursor: 'string | null' }[name];
    return `${note(member.description)}${name}${required.includes(name) ? '' : '?'}: ${special || typeOf(member, way)};`;
  });
  return `{\n${members.join('\n')}\n}`;
}

function note(text: string | undefined): string {
  return text ? `/** ${text} */\n` : '';
}

function callsFile(): string {
  return `${HEADER}
import { type AccountId, type Image, idText, segment } from './arguments.js';
import { itemsOf, type Page, withQuery } from './pages.js';
import type { Connection } from './transport.js';
import type * as T from './types.js';

export interface AdminClient {
${groups.map((group) => `${note(group.summary)}${group.name}: {\n${eachMethod(group, signatureOf)}\n};`).join('\n')}
}

export function callsOver({ ask, tell }: Connection): AdminClient {
const client: AdminClient = {
${groups.map((group) => `${group.name}: {\n${eachMethod(group, methodOf)}\n},`).join('\n')}
};
return client;
}`;
}

function eachMethod(group: Group, write: (endpoint: Endpoint, group: Group) => string): string {
  return group.endpoints.map((endpoint) => write(endpoint, group)).join('\n');
}

function parametersOf(endpoint: Endpoint): { name: string; type: string; isOptional?: boolean }[] {
  const { query, body, bodyIsOptional, takesImage } = endpoint;
  return [
    ...namesInPath(endpoint).map((name) => ({ name, type: name === 'accountId' ? 'AccountId' : 'string' })),
    ...(query ? [{ name: 'options', type: `T.${query.name}`, isOptional: true }] : []),
    ...(body ? [{ name: 'fields', type: `T.${body.name}`, isOptional: bodyIsOptional }] : []),
    ...(takesImage ? [{ name: 'image', type: 'Image' }] : []),
  ];
}

function resultOf({ answer }: Endpoint): string {
  if (!answer) return 'void';
  return answer.isPage ? `Page<T.${answer.name}>` : `T.${answer.name}`;
}

function signatureOf(endpoint: Endpoint): string {
  const { call, summary, query, answer } = endpoint;
  const parameters = parametersOf(endpoint).map(
    ({ name, type, isOptional }) => `${name}${isOptional ? '?' : ''}: ${type}`,
  );
  const signature = `${note(summary)}${call}(${parameters.join(', ')}): Promise<${resultOf(endpoint)}>;`;
  if (!query) return signature;
  return `${signature}
${note('The items of every page, for `for await`.')}${call}All(${namesInPath(endpoint)
    .map((name) => `${name}: string, `)
    .join('')}options?: Omit<T.${query.name}, 'cursor'>): AsyncIterable<T.${answer?.name}>;`;
}

function methodOf(endpoint: Endpoint, group: Group): string {
  const { call, method, query, answer } = endpoint;
  const parts = endpoint.path.replace(/:(\w+)/g, (_part, name) => `\${segment(${labelOf(endpoint, name)}, ${name})}`);
  const path = parts === endpoint.path ? `'${parts}'` : `\`${parts}\``;
  const proof = answer && (answer.isPage ? 'items' : answer.describe().required?.[0]);
  const given = [
    `'${method}'`,
    query ? `withQuery(${path}, { ...options })` : path,
    proof && `'${proof}'`,
    bodyOf(endpoint),
  ];
  const names = parametersOf(endpoint).map(({ name }) => name);
  const sending = `${answer ? `ask<${resultOf(endpoint)}>` : 'tell'}(${given.filter(Boolean).join(', ')})`;
  const one = `${call}: async (${names.join(', ')}) => ${sending},`;
  if (!query) return one;
  const ids = namesInPath(endpoint)
    .map((name) => `${name}, `)
    .join('');
  return `${one}\n${call}All: (${ids}options) => itemsOf((cursor) => client.${group.name}.${call}(${ids}{ ...options, cursor })),`;
}

/** What an error calls a part of the path, such as "The company's id". */
function labelOf({ path }: Endpoint, name: string): string {
  const thing = path.split('/')[1]?.replace('-', ' ').replace(/ies$/, 'y').replace(/s$/, '');
  return JSON.stringify(name === 'id' ? `The ${thing}'s id` : name);
}

/** An account id goes as text, since JSON has no bigint. */
function bodyOf({ body, takesImage }: Endpoint): string | undefined {
  if (!body) return takesImage && 'image';
  const { properties, required } = body.describe();
  if (!properties?.accountId) return 'fields';
  return required?.includes('accountId')
    ? "{ ...fields, accountId: idText('accountId', fields?.accountId) }"
    : "{ ...fields, accountId: fields?.accountId === undefined ? undefined : idText('accountId', fields.accountId) }";
}
