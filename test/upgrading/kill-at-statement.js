// Loaded before Foyer, it kills the process when a driver is handed the statement that KILL_AT names.
import pg from 'pg';
import { connectSqlite } from '../../dist/src/store/sqlite/driver.js';

for (const [driver, name] of [
  [Object.getPrototypeOf(connectSqlite(':memory:')), 'prepare'],
  [pg.Client.prototype, 'query'],
]) {
  const run = driver[name];
  driver[name] = function (statement, ...rest) {
    if ((statement.text ?? statement).includes(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
    return run.call(this, statement, ...rest);
  };
}
