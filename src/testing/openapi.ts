import { z } from 'zod';
import { inputs } from './inputs.js';
import { type MockControl, mockControls } from './mock-controls.js';

const refusal = { type: 'object', properties: { error: { type: 'string' }, error_description: { type: 'string' } } };

function json(schema: object): object {
  return { 'application/json': { schema } };
}

function operationOf({ path, summary, input, answer }: MockControl): object {
  return {
    operationId: path.replace('/_mock/', '').replace(/[-/](.)/g, (_whole, letter: string) => letter.toUpperCase()),
    summary,
    requestBody: input && { required: true, content: json(z.toJSONSchema(inputs[input], { io: 'input' })) },
    responses: {
      200: { description: answer ?? 'Done', content: json({}) },
      400: { description: 'The control cannot be carried out, for the reason given', content: json(refusal) },
      403: { description: 'The call came from a web page', content: json(refusal) },
    },
  };
}

export function describeMockApi(url: string): object {
  return {
    openapi: '3.1.0',
    info: { title: 'The controls of foyer mock', version: '1' },
    servers: [{ url }],
    paths: Object.fromEntries(
      mockControls.map((control) => [control.path, { [control.method.toLowerCase()]: operationOf(control) }]),
    ),
  };
}
