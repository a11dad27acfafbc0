// scripts/install-matrix.ts tries the real Nodes. Here they are stood in for.
import { expect, test } from 'vitest';
import { loadDriver } from '../../src/store/sqlite/driver.js';
import { runFoyer } from '../support/command.js';

const [OLD, NEW] = ['better-sqlite3', 'better-sqlite3-13'];

/** The name of the driver that is chosen where `working` load, and `broken` are there but their binaries fail. */
function chosen(node, napi, working, broken = []) {
  return loadDriver({ node, napi }, (name) => {
    if (![...working, ...broken].includes(name))
      throw Object.assign(new Error(`Cannot find module '${name}'`), { code: 'MODULE_NOT_FOUND' });
    return class {
      static packageName = name;
      constructor() {
        if (broken.includes(name)) throw new Error('The binary does not load');
      }
      close() {}
    };
  }).packageName;
}

test.each([
  ['20.19.0', '9', [OLD, NEW], OLD],
  ['22.13.1', '9', [OLD, NEW], OLD],
  ['22.14.0', '10', [OLD, NEW], NEW],
  ['24.2.0', '10', [OLD], OLD],
  ['24.19.0', '10', [OLD, NEW], NEW],
])('Node %s, with Node-API %s and %j, takes %s', (node, napi, working, expected) => {
  expect(chosen(node, napi, working)).toBe(expected);
});

test.each([
  ['20.19.0', '9', [NEW], [OLD], /built for another Node.*npm rebuild better-sqlite3/],
  ['22.14.0', '10', [], [OLD], /installed under an older Node.*npm install --include=optional/],
  ['24.19.0', '10', [OLD], [], /installed under an older Node/],
  ['26.0.0', '10', [OLD], [NEW], /does not fit this system.*node-gyp rebuild/],
])('Node %s, with Node-API %s, %j and a broken %j, says what to do', (node, napi, working, broken, advice) => {
  expect(() => chosen(node, napi, working, broken)).toThrow(advice);
});

test.each(['18.20.5', '20.18.3', '21.7.3'])('under Node %s, the command says which Node it needs', async (value) => {
  const pretence = `Object.defineProperty(process.versions, 'node', { value: '${value}' })`;
  const env = { NODE_OPTIONS: `--import "data:text/javascript,${encodeURIComponent(pretence)}"` };
  expect(await runFoyer(['--version'], { env })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^foyer: This is Node ${value}.*needs Node 20.19[^\\n]*\\n$`)),
  });
});
