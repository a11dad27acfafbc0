import { type Endpoint, type Group, namesInPath, rightFor, statusOf } from './endpoint.js';
import { groups, shapes } from './groups/index.js';
import type { Answer, JsonSchema, Shape } from './shapes.js';

const JSON_TYPE = 'application/json';
const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/gif'];
const STRING: JsonSchema = { type: 'string' };

const refusals = {
  400: 'A field is wrong, and the description names it. Nothing was changed.',
  401: 'No key, or one that is wrong, revoked or expired.',
  403: 'The key lacks the right, or no key may do this.',
  404: 'Nothing has this id.',
  409: 'What is stored stands in the way.',
  default: 'Another failure, such as too many wrong keys (429) or a database that cannot answer (503).',
};

const failure: JsonSchema = {
  type: 'object',
  properties: { error: STRING, error_description: STRING, error_uri: STRING, request_id: STRING },
  required: ['error', 'error_description'],
};

/** OpenAPI 3.1. Its server is relative, so it holds wherever the document was fetched from. */
export function openApiDocument(): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const group of groups)
    for (const endpoint of group.endpoints) {
      const path = `/admin/v1${endpoint.path.replace(/:(\w+)/g, '{$1}')}`;
      paths[path] = { ...paths[path], [endpoint.method.toLowerCase()]: operationOf(group, endpoint) };
    }
  const named = shapes(({ body, answer }) => [body, answer]).map((shape) => [shape.name, shape.describe()]);
  return {
    openapi: '3.1.0',
    info: { title: 'Foyer admin API', version: '1' },
    servers: [{ url: '../..' }],
    security: [{ adminKey: [] }],
    tags: groups.map(({ name, summary }) => ({ name, description: summary })),
    paths,
    components: {
      securitySchemes: { adminKey: { type: 'http', scheme: 'bearer' } },
      schemas: { ...Object.fromEntries(named), Failure: failure },
    },
  };
}

function operationOf({ name, collection }: Group, endpoint: Endpoint): object {
  const { call, summary, method, query, body, bodyIsOptional, takesImage, answer } = endpoint;
  const inPath = namesInPath(endpoint).map((part) => ({ name: part, in: 'path', required: true, schema: STRING }));
  const inQuery = Object.entries(query?.describe().properties ?? {}).map(([part, schema]) => ({
    name: part,
    in: 'query',
    schema,
  }));
  const right = collection === 'installation' ? undefined : rightFor(collection, method);
  const failures = Object.entries(refusals).map(([status, description]) => [
    status,
    { description, content: json(referenceTo({ name: 'Failure' })) },
  ]);
  return {
    operationId: `${name}.${call}`,
    tags: [name],
    summary,
    description: right ? `Needs the right ${right}.` : 'Needs the key in FOYER_ADMIN_KEY.',
    security: [{ adminKey: right ? [right] : [] }],
    parameters: [...inPath, ...inQuery],
    ...(body && { requestBody: { required: !bodyIsOptional, content: json(referenceTo(body)) } }),
    ...(takesImage && {
      requestBody: { required: true, content: Object.fromEntries(IMAGE_TYPES.map((type) => [type, {}])) },
    }),
    responses: {
      [statusOf(endpoint)]: { description: 'Done.', ...(answer && { content: json(schemaOfAnswer(answer)) }) },
      ...Object.fromEntries(failures),
    },
  };
}

function schemaOfAnswer(answer: Answer<unknown>): JsonSchema {
  if (!answer.isPage) return referenceTo(answer);
  return {
    type: 'object',
    properties: {
      items: { type: 'array', items: referenceTo(answer) },
      nextCursor: { anyOf: [STRING, { type: 'null' }], description: 'Null on the last page.' },
    },
    required: ['items', 'nextCursor'],
  };
}

function referenceTo({ name }: Pick<Shape, 'name'>): JsonSchema {
  return { $ref: `#/components/schemas/${name}` };
}

function json(schema: JsonSchema): object {
  return { [JSON_TYPE]: { schema } };
}
