import type { AssistantName } from '../../apps/assistants.js';
import type { Client } from '../../store/apps/clients.js';

export const COMPANY = '/console/companies/:companyId';
export const APPLICATION = '/console/applications/:applicationId';
export const CLIENT: string = `${APPLICATION}/clients/:clientRef`;

export function companyPath(id: string): string {
  return `/console/companies/${id}`;
}

export function applicationPath(id: string): string {
  return `/console/applications/${id}`;
}

export function reviewPath(applicationId: string): string {
  return `${applicationPath(applicationId)}/review`;
}

export function noticesPath(applicationId: string): string {
  return `${applicationPath(applicationId)}/notices`;
}

/** The application's Settings tab, at the card of a client that was just saved. */
export function savedClientPath(applicationId: string, ref: string): string {
  return `${applicationPath(applicationId)}?done=saved#client-${ref}`;
}

export const presetPaths: Record<AssistantName, string> = {
  alexa: '/new-alexa-link',
  googleHome: '/new-google-home-link',
};

export function clientPath({ application, ref }: Client): string {
  return `${applicationPath(application.id)}/clients/${ref}`;
}
