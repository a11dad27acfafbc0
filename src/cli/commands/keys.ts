import type { Command } from 'commander';
import { KEY_LEAD_TIME } from '../../oauth/openid/signing-keys.js';
import { changeMasterKey } from '../../operator/installation/master-key-change.js';
import { listKeys, requireKey, retireKey, revokeEverything, rotateKeys } from '../../operator/keys.js';
import { MINUTE } from '../../platform/clock.js';
import { SetupError } from '../../platform/setup-error.js';
import { isQuoted, QUOTES_ADVICE, readSecretVariable } from '../../platform/variables.js';
import { NEW_MASTER_KEY } from '../../server/settings/variables.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { confirm, isoTime, JSON_FLAG, type ListOptions, printList, say, YES_FLAG } from '../terminal.js';

export function addKeysCommands(program: Command): void {
  const keys = program.command('keys').description('work with the keys that sign tokens');
  onInstallation<ListOptions>(
    keys
      .command('list')
      .description('list them, newest first')
      .option(...JSON_FLAG),
    async (deps, _args, options) =>
      printList([(await listKeys(deps)).map((key) => ({ ...key, createdAt: isoTime(key.createdAt) }))], options),
  );
  onInstallation(keys.command('rotate').description('sign with new keys; old tokens keep working'), async (deps) => {
    await rotateKeys(deps);
    say(
      `New tokens are signed with a new key, and ID tokens will be in ${KEY_LEAD_TIME / MINUTE} minutes, once apps have seen theirs. Old tokens keep working until you retire their key.`,
    );
  });
  onInstallation(
    keys
      .command('retire <id>')
      .description('end all that a leaked key signed')
      .option(...YES_FLAG),
    retire,
  );
  onInstallation(
    keys
      .command('change-master')
      .description(
        'change the master key to FOYER_NEW_MASTER_KEY (or FOYER_NEW_MASTER_KEY_FILE), or a key file to a random one; tokens and user ids stay',
      ),
    changeMaster,
  );

  const revoke = program
    .command('tokens')
    .description('work with issued tokens')
    .command('revoke')
    .description('end every token, consent and sign-in');
  onInstallation<{ yes?: boolean }>(
    revoke.requiredOption('--all', 'say that you mean all of them').option(...YES_FLAG),
    async (deps, _args, options) => {
      await confirm(
        'This ends every token and session. Every user has to log in to every app again, and consent again.',
        options,
      );
      await revokeEverything(deps);
      say('Every token is revoked. User ids are unchanged.');
    },
  );
}

async function retire(deps: CommandDeps, [id = '']: string[], options: { yes?: boolean }): Promise<void> {
  const key = await requireKey(deps, id);
  const consequence =
    key.signs === 'tokens'
      ? 'This ends every access, refresh and client token that the key signed. Users of those tokens have to log in again.'
      : 'ID tokens and API keys that this key signed will no longer verify.';
  await confirm(consequence, options);
  await retireKey(deps, key);
  say(`Key ${key.id} is retired.`);
}

async function changeMaster(deps: CommandDeps): Promise<void> {
  const newKey = readSecretVariable(process.env, NEW_MASTER_KEY)?.trim();
  if (newKey && isQuoted(newKey)) throw new SetupError(`${NEW_MASTER_KEY} is not valid. ${QUOTES_ADVICE}`);
  const path = await changeMasterKey(deps, deps.settings, newKey);
  say(path ? `The new master key is in ${path}, with the old one beside it.` : 'The master key is changed.');
  if (process.env.FOYER_MASTER_KEY_FILE)
    say('The file that FOYER_MASTER_KEY_FILE names is as it was. Put the new key in it.');
  say(
    `Running servers carry on, but each needs the new key at its next start.${path ? '' : ' Restart those with --workers now.'} Earlier backups still need the old one.`,
  );
}
