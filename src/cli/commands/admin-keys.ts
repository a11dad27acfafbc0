import type { Command } from 'commander';
import {
  addAdminKey,
  adminCollections,
  hasKeyExpired,
  listAdminKeys,
  requireAdminKey,
  revokeAdminKey,
} from '../../operator/doors/admin-keys.js';
import { BadFieldError } from '../../operator/refusals.js';
import { SetupError } from '../../platform/setup-error.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { confirm, isoTime, JSON_FLAG, type ListOptions, printList, remark, say, YES_FLAG } from '../terminal.js';

export function addAdminKeysCommand(program: Command): void {
  const keys = program.command('admin-keys').description('work with the keys of the admin API');
  onInstallation(
    keys
      .command('list')
      .description('list them, newest first')
      .option(...JSON_FLAG),
    list,
  );
  onInstallation(
    keys
      .command('add <name>')
      .description('make a key, and print it this once')
      .requiredOption(
        '--rights <rights>',
        `NAME:read or NAME:write, with commas, of: ${adminCollections.join(', ')}`,
        (text, earlier: string[] = []) => [...earlier, text],
      )
      .option('--expires <time>', 'such as 90d (default: never)'),
    add,
  );
  onInstallation(
    keys
      .command('revoke <name>')
      .description('end a key at once')
      .option(...YES_FLAG),
    revoke,
  );
}

async function list(deps: CommandDeps, _args: string[], options: ListOptions): Promise<void> {
  const rows = (await listAdminKeys(deps)).map((key) => ({
    name: key.name,
    rights: key.rights,
    createdAt: isoTime(key.createdAt),
    expiresAt: key.expiresAt === null ? null : isoTime(key.expiresAt),
    expired: hasKeyExpired(deps, key),
    lastUsedAt: key.usedAt === null ? null : isoTime(key.usedAt),
  }));
  await printList([rows], options);
}

async function add(
  deps: CommandDeps,
  [name = '']: string[],
  { rights, expires }: { rights: string[]; expires?: string },
): Promise<void> {
  const key = await addAdminKey(deps, { name, rights, expires }).catch((error: unknown) => {
    throw error instanceof BadFieldError
      ? new SetupError(`${error.field === 'name' ? 'That name' : `--${error.field}`} will not do. ${error.remedy}`)
      : error;
  });
  say(key.secret);
  remark(`Keep the key now: it is not shown again.${key.expiresAt ? ` It expires at ${isoTime(key.expiresAt)}.` : ''}`);
}

async function revoke(deps: CommandDeps, [name = '']: string[], options: { yes?: boolean }): Promise<void> {
  const key = await requireAdminKey(deps, name);
  await confirm(`Every call with the key "${key.name}" will be refused. This cannot be undone.`, options);
  await revokeAdminKey(deps, key);
  say(`Revoked ${key.name}.`);
}
