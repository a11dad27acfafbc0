import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';

const ajv = addFormats(new Ajv({ allErrors: true, allowMatchingProperties: true, allowUnionTypes: true }));

/** An OpenAPI document leaves room for later fields. This release must have none that it does not name. */
export function expectFits(schema, value, what) {
  const closed = JSON.parse(JSON.stringify(schema), (_key, part) =>
    part?.properties ? { ...part, additionalProperties: false } : part,
  );
  ajv.validate(closed, value);
  expect(ajv.errors, `${what}: ${JSON.stringify(value)}`).toBeNull();
}
