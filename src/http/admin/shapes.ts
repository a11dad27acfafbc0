// What goes into a call and what comes out, each as one zod schema that both checks and describes.
import { type ZodRawShape, type ZodType, z } from 'zod';
import { invalidParameter, missingParameter, OAuthError, quote } from '../../oauth/errors.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;
type Given = Record<string, unknown>;
export type ValueOf<Fields extends ZodRawShape> = z.output<z.ZodObject<Fields>>;

export interface Shape {
  /** Of its type in `foyer-login/admin`, and of its schema in the OpenAPI document. */
  name: string;
  describe(): JsonSchema;
}

export interface Input<Value> extends Shape {
  /** Its error names the first field that is wrong. */
  read(given: Given): Value;
}

export interface Answer<Value> extends Shape {
  /** Holds a route's answer to the type that is described. */
  schema: ZodType<Value>;
  /** Whether the answer is a page of these. */
  isPage?: true;
}

export const text: z.ZodString = z.string({ error: 'Send a string.' });
export const isoTime: ZodType<string> = z.string().meta({ format: 'date-time' });

export function isoTimeOf(time: number): string {
  return new Date(time).toISOString();
}

export function input<Fields extends ZodRawShape>(name: string, fields: Fields): Input<ValueOf<Fields>> {
  const schema = z.strictObject(fields);
  return { name, read: (given) => checked(schema, given), describe: () => describeInput(fields) };
}

/** Fields as a seed has them, where null stands for the default. */
export function creation<Fields extends ZodRawShape>(name: string, fields: Fields): Input<ValueOf<Fields>> {
  const { read } = input(name, fields);
  return { name, read: (given) => read(withoutNull(given)), describe: () => describeInput(fields, 'creation') };
}

/** Any of the same fields. One that is left out gets no default. */
export function changes<Fields extends ZodRawShape>(name: string, fields: Fields): Input<Partial<ValueOf<Fields>>> {
  return {
    name,
    read(given) {
      refuseUnknown(fields, given);
      const named = Object.fromEntries(Object.entries(fields).filter(([field]) => Object.hasOwn(given, field)));
      return checked(z.object(named), withoutNull(given)) as Partial<ValueOf<Fields>>;
    },
    describe: () => describeInput(fields, 'changes'),
  };
}

/** Lets a script send the same body to make a thing and to change it. */
export function refuseChangeOf(name: string, given: unknown, stored: unknown): void {
  if (given !== undefined && given !== stored) throw invalidParameter(name, 'It cannot change. Leave it out.');
}

export function answer<Schema extends ZodType>(name: string, schema: Schema): Answer<z.output<Schema>> {
  return { name, schema: schema as ZodType<z.output<Schema>>, describe: () => jsonSchemaOf(schema) };
}

/** A description may hold neither a double quote nor a curly one. */
export function inPlainMarks(message: string): string {
  return message.replace(/["’]/g, "'").replaceAll('…', '...');
}

function withoutNull(given: Given): Given {
  return Object.fromEntries(Object.entries(given).map(([field, value]) => [field, value ?? undefined]));
}

function refuseUnknown(fields: ZodRawShape, given: Given): void {
  const unknown = Object.keys(given).find((field) => !Object.hasOwn(fields, field));
  if (unknown !== undefined)
    throw new OAuthError(
      'invalid_request',
      `There is no field ${quote(unknown)} here. Use: ${Object.keys(fields).join(', ')}.`,
    );
}

function checked<Schema extends z.ZodObject>(schema: Schema, given: Given): z.output<Schema> {
  refuseUnknown(schema.shape, given);
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const { path: [field, index] = [], message = '' } = result.error.issues[0] ?? {};
  const name = String(field);
  if (given[name] === undefined) throw missingParameter(name);
  const part = typeof index === 'number' ? `[${index}]` : `.${String(index)}`;
  throw invalidParameter(index === undefined ? name : name + part, inPlainMarks(message));
}

/** An answer may gain fields, so the input side is right for it too. A custom check says its type in `meta`. */
function jsonSchemaOf(schema: z.core.$ZodType): JsonSchema {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return described;
}

function describeInput(fields: ZodRawShape, use?: 'creation' | 'changes'): JsonSchema {
  const properties: Record<string, JsonSchema> = {};
  const required: string[] = [];
  for (const [name, field] of Object.entries(fields)) {
    const { description, default: _default, ...type } = jsonSchemaOf(field);
    const { success: isOptional, data: usual } = z.safeParse(field, undefined);
    if (!isOptional && use !== 'changes') required.push(name);
    properties[name] = {
      ...(isOptional && use ? { anyOf: [type, { type: 'null' }] } : type),
      ...(description && { description }),
      ...(isOptional && use !== 'changes' && usual !== undefined && usual !== null && { default: usual }),
    };
  }
  return { type: 'object', properties, ...(required.length > 0 && { required }), additionalProperties: false };
}
