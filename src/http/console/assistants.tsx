import type { FastifyReply } from 'fastify';
import {
  type AssistantName,
  assistantNames,
  checkAssistantId,
  linkLimitsOf,
  presetFor,
} from '../../apps/assistants.js';
import { createClient } from '../../apps/clients.js';
import { redirectToPage, sendPage } from '../web/send.js';
import { shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { type ApplicationVisit, developerOf } from './guards.js';
import { APPLICATION, presetPaths, savedClientPath } from './paths.js';
import { PresetPage, type PresetState } from './views/assistants.js';

export function addAssistantRoutes(pages: PageRouter<ApplicationVisit>): void {
  for (const assistant of assistantNames) {
    const path = APPLICATION + presetPaths[assistant];
    pages.get(path, async (visit) => sendForm(visit, assistant, { typed: '' }));
    pages.post(path, (visit, form) => create(visit, assistant, form.text('id')));
  }
}

async function create(visit: ApplicationVisit, assistant: AssistantName, typed: string): Promise<FastifyReply> {
  const { deps, application, text } = visit;
  const id = checkAssistantId(assistant, typed);
  if (id.problem) return sendForm(visit, assistant, { typed, idProblem: id.problem, problem: text.common.checkFields });
  const ref = await createClient(deps, developerOf(visit), application, presetFor(assistant, id.value));
  if (!ref) return sendForm(visit, assistant, { typed, problem: text.console.tooManyClients });
  return redirectToPage(visit, savedClientPath(application.id, ref));
}

function sendForm(visit: ApplicationVisit, assistant: AssistantName, state: PresetState): FastifyReply {
  const page = (
    <PresetPage
      shell={shellOf(visit)}
      application={visit.application}
      assistant={assistant}
      limits={linkLimitsOf(visit.deps, assistant)}
      {...state}
    />
  );
  return sendPage(visit, page, state.problem ? 400 : 200);
}
