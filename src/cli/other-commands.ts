import type { Command } from 'commander';
import { addAdminKeysCommand } from './commands/admin-keys.js';
import { addApisCommand } from './commands/apis.js';
import { addAppsCommand } from './commands/apps.js';
import { addAuditCommand } from './commands/audit.js';
import { addDatabaseCommands } from './commands/database.js';
import { addDemoCommand } from './commands/demo.js';
import { addDoctorCommand } from './commands/doctor.js';
import { addKeysCommands } from './commands/keys.js';
import { addMockCommand } from './commands/mock.js';
import { addScopesCommand } from './commands/scopes.js';
import { addUsersCommand } from './commands/users.js';

/** All but `serve`, in the order of `--help`. */
export function addOtherCommands(program: Command): void {
  addDoctorCommand(program);
  addDemoCommand(program);
  addMockCommand(program);
  addUsersCommand(program);
  addAppsCommand(program);
  addScopesCommand(program);
  addApisCommand(program);
  addKeysCommands(program);
  addAdminKeysCommand(program);
  addAuditCommand(program);
  addDatabaseCommands(program);
}
