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

export function clientPath({ application, ref }: Client): string {
  return `${applicationPath(application.id)}/clients/${ref}`;
}
