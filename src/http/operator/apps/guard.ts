import type { FastifyReply } from 'fastify';
import { requireApplicationById } from '../../../operator/registry/locks.js';
import type { Application } from '../../../store/apps/applications.js';
import { pathPart } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';

export interface AboutApp extends OperatorVisit {
  application: Application;
}

/** Stands for the application in a route's path. */
export const ANY_APP = { id: ':applicationId' } as const;

export async function aboutApp(
  visit: OperatorVisit,
  next: (visit: AboutApp) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return next({ ...visit, application: await requireApplicationById(visit.deps, pathPart(visit, 'applicationId')) });
}
