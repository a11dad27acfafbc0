import type { Command } from 'commander';
import { fitsClaimsLimit, MAX_CLAIMS_BYTES } from '../../accounts/claims.js';
import { GROUPS, groupsIn } from '../../accounts/groups.js';
import { handleOf } from '../../accounts/own-login.js';
import { UsernameTakenError } from '../../accounts/usernames.js';
import { accountFields, readAccountField } from '../../operator/account-fields.js';
import { type AccountChanges, updateAccount } from '../../operator/accounts.js';
import { requireUser } from '../../operator/users.js';
import { SetupError } from '../../platform/setup-error.js';
import { commaList } from '../../platform/typed-text.js';
import { flagOf } from '../../server/settings/settings.js';
import type { Claims } from '../../store/accounts/users.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { say } from '../terminal.js';

const texts = {
  username: 'the name that apps know them by',
  givenName: 'their given name',
  familyName: 'their family name',
  picture: 'the URL of their picture',
} as const;

type Options = Partial<Record<keyof typeof texts | 'groups' | 'claims', string>>;

export function addUserUpdateCommand(users: Command): void {
  const command = users
    .command('update <user>')
    .description('set their groups, claims or username; an empty value clears');
  command.option('--groups <names>', 'all their groups, with commas between them');
  command.option('--claims <json>', 'all their claims, as a JSON object');
  for (const [name, help] of Object.entries(texts)) command.option(`${flagOf(name)} <text>`, help);
  onInstallation(command, update);
}

async function update(deps: CommandDeps, [given = '']: string[], options: Options): Promise<void> {
  const user = await requireUser(deps, given);
  const changes: AccountChanges = {};
  for (const name of Object.keys(texts) as (keyof typeof texts)[]) {
    if (options[name] === undefined) continue;
    changes[name] = readAccountField(name, options[name]);
    if (changes[name] === undefined || changes.username === null)
      throw new SetupError(`${flagOf(name)} cannot be used. ${accountFields[name].remedy}`);
  }
  if ((options.claims ?? options.groups) !== undefined) changes.claims = claimsWith(options, user.claims);
  if (Object.keys(changes).length === 0)
    throw new SetupError('Give something to change, such as --groups. See --help.');
  const { claims } = await updateAccount(deps, user, changes).catch((error: unknown) => {
    throw error instanceof UsernameTakenError
      ? new SetupError(`${handleOf(error.holder)} has this username. Choose another.`)
      : error;
  });
  say(`${handleOf(user)} is updated. Their groups: ${groupsIn(claims).join(', ') || 'none'}.`);
}

function claimsWith({ claims: json, groups }: Options, current: Claims): Claims {
  const claims = {
    ...(json === undefined ? current : parseClaims(json)),
    ...(groups !== undefined && { [GROUPS]: commaList(groups) }),
  };
  if (!fitsClaimsLimit(claims)) throw new SetupError(`Keep the claims to ${MAX_CLAIMS_BYTES} bytes of JSON.`);
  return claims;
}

function parseClaims(json: string): Claims {
  try {
    if (/^\s*(\{|$)/.test(json)) return JSON.parse(json.trim() || '{}');
  } catch {
    // Refused below, like JSON of another shape.
  }
  throw new SetupError(`--claims must be a JSON object, such as '{"plan": "pro"}'.`);
}
