import { expect } from 'vitest';
import { runFoyer } from './command.js';

/** Runs a command on a provider's database, and returns what it printed. */
export async function succeed(provider, ...args) {
  const { code, stdout, stderr } = await runFoyer([...args, ...provider.flags]);
  expect(code, stderr).toBe(0);
  return stdout;
}
