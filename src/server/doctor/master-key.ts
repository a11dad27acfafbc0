import { type Check, ok, skipped } from './check.js';
import { DATABASE_SETTINGS, ifAvailable } from './evidence.js';

export const masterKeyCheck: Check = {
  name: 'master-key',
  needs: [...DATABASE_SETTINGS, 'masterKey'],
  async run(evidence) {
    if (!(await ifAvailable(evidence.database()))) return [skipped('It needs the database.')];
    await evidence.keys();
    return [ok('It opens the database.')];
  },
};
