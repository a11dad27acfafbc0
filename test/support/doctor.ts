import { expect } from 'vitest';
import { examine } from '../../src/server/doctor/examine.js';
import { secretIn } from './servers/storage.js';

/** What each check of `foyer doctor` says, as "status: message" with a line for each finding. */
export function byCheck(findings) {
  const said = {};
  for (const { check, status, message } of findings)
    said[check] = [said[check], `${status}: ${message}`].filter(Boolean).join('\n');
  expect(secretIn(JSON.stringify(said))).toBeUndefined();
  expect(JSON.stringify(said)).not.toContain('hunter2');
  return said;
}

/** Without a running server, it looks at a loopback port on which nothing listens. */
export async function diagnose({ data, databaseUrl, port = 1 }, flags = {}, variables = {}) {
  const findings = [];
  for await (const finding of examine({ data, databaseUrl, port: `${port}`, ...flags }, variables))
    findings.push(finding);
  return byCheck(findings);
}
