import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { HttpDeps } from '../requests/deps.js';
import { adminRouter } from './calls.js';
import { endpoint } from './endpoint.js';
import { groups } from './groups/index.js';
import { openApiDocument } from './openapi.js';
import { answer } from './shapes.js';

/** The operator's API, under /admin/v1. */
export function addAdminRoutes(app: FastifyInstance, deps: HttpDeps): void {
  const add = adminRouter(app, deps);
  for (const { collection, endpoints } of groups) {
    for (const path of new Set(endpoints.map((each) => each.path)))
      add(
        path,
        endpoints.filter((each) => each.path === path),
        collection,
      );
  }
  let document: object | undefined;
  const description = endpoint('GET /openapi.json', {
    call: 'describe',
    summary: 'The OpenAPI document.',
    answer: answer('Document', z.unknown()),
    run: async () => (document ??= openApiDocument()),
  });
  add(description.path, [description]);
}
