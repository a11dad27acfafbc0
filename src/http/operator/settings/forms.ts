import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import type { Params } from '../../../oauth/params.js';
import { BadFieldError, ConflictError, TakenError } from '../../../operator/refusals.js';
import { sendPage } from '../../web/send.js';
import type { Visit } from '../../web/visit.js';

/** Why a form was not saved. */
export interface Refusal {
  status: number;
  /** For the top of the page. */
  summary: string;
  fields: Partial<Record<string, string>>;
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof BadFieldError || error instanceof TakenError)
    return {
      status: error instanceof TakenError ? 409 : 400,
      summary: 'Nothing was saved yet. Check the marked fields.',
      fields: { [error.field]: error.remedy },
    };
  if (error instanceof ConflictError) return { status: 409, summary: error.message, fields: {} };
  throw error;
}

export function textsOf<Name extends string>(form: Params, ...names: Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, form.text(name).trim()])) as Record<Name, string>;
}

export function namesIn(typed: string): string[] {
  return [...new Set(typed.split(/[\s,]+/).filter(Boolean))];
}

/** Answers with `done`, or with the form again, holding what was typed and why it was refused. */
export function settle<Result>(
  visit: Visit,
  change: Promise<Result>,
  done: (result: Result) => FastifyReply,
  form: (refusal: Refusal) => VNode,
): Promise<FastifyReply> {
  return change.then(done, (error: unknown) => {
    const refusal = refusalOf(error);
    return sendPage(visit, form(refusal), refusal.status);
  });
}
