// The rules of docs/contributors/architecture.md that a program can check. Type imports count like any other.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';

/** A file may import its own room, and the rooms of any later line. `http` is the files that wire its rooms together. */
const FLOORS = [
  ['cli', 'index.ts'],
  ['testing'],
  ['server'],
  ['http'],
  ['http/api', 'http/admin', 'http/login', 'http/account', 'http/console'],
  ['http/web'],
  ['http/requests'],
  ['http/ui'],
  ['operator'],
  ['oauth'],
  ['accounts', 'apps'],
  ['access'],
  ['mail'],
  ['text'],
  ['store'],
  ['platform'],
];
const LIBRARIES = ['sdk', 'client'];
const RULES = ['operator', 'oauth', 'accounts', 'apps', 'access', 'mail'];
const MOST_FILES = 16;

const entriesUnder = (folder) =>
  readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? entriesUnder(path) : [path];
  });
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const roomOf = (path) => [...FLOORS.flat(), ...LIBRARIES].findLast((room) => `${path}/`.startsWith(`src/${room}/`));
const floorOf = (room) => FLOORS.findIndex((rooms) => rooms.includes(room));

function importsOf(path, source) {
  const found = source.matchAll(/^(?:import|export) (type )?[^;=]*?(?:from )?'([^']+)';|\bimport\('([^']+)'\)/gm);
  return [...found].map(([, onlyTypes, fixed, lazy]) => {
    const name = fixed ?? lazy;
    const stem = name.startsWith('.') && normalize(join(dirname(path), name)).replace(/\.js$/, '');
    const file = stem && [`${stem}.ts`, `${stem}.tsx`].find((candidate) => existsSync(join(ROOT, candidate)));
    return { name, onlyTypes: Boolean(onlyTypes), file, room: file && roomOf(file) };
  });
}

const files = entriesUnder('src')
  .filter((path) => /\.c?tsx?$/.test(path))
  .map((path) => {
    const source = read(path);
    const code = source.replace(/\/\*.*?\*\/|\/\/ .*?$|^import [^;]*;|'(?:[^'\\\n]|\\.)*'/gms, (part) =>
      /^'\w+'$/.test(part) ? part : '',
    );
    return { path, room: roomOf(path), code, imports: importsOf(path, source) };
  });
const importsWhere = (isWrong) =>
  files.flatMap((file) =>
    file.imports.filter((used) => isWrong(file, used)).map(({ name }) => `${file.path}: ${name}`),
  );
const filesWhere = (isWrong) => files.filter(isWrong).map(({ path }) => path);

test('every file is in a room, and its imports are read', () => {
  expect(filesWhere(({ room }) => !room)).toEqual([]);
  expect(importsWhere((_file, { name, file }) => name.startsWith('.') && !file)).toEqual([]);
  expect(files.flatMap(({ imports }) => imports).length).toBeGreaterThan(1000);
});

test('imports run one way, and never between rooms that stand side by side', () => {
  // The pages draw the SDK's button, and the demo runs the sample site.
  const allowed = [
    'src/http/ui/login-button.tsx: ../../sdk/button-design.js',
    'src/cli/commands/demo.ts: ../../../examples/site/app.js',
  ];
  const wrong = importsWhere(
    (from, { file, room }) => file && room !== from.room && floorOf(room) <= floorOf(from.room),
  );
  expect(wrong.sort()).toEqual(allowed.sort());
});

test('the libraries use Web APIs alone, and nothing from the server', () => {
  const isOutside = (from, { name, file, room }) => name.startsWith('node:') || (file && room !== from.room);
  expect(importsWhere((from, used) => LIBRARIES.includes(from.room) && isOutside(from, used))).toEqual([]);
});

test('there is no cycle', () => {
  let left = files;
  for (let before; before !== left.length; ) {
    before = left.length;
    const paths = new Set(left.map(({ path }) => path));
    const imported = new Set(left.flatMap(({ imports }) => imports.map(({ file }) => file)));
    left = left.filter(({ path, imports }) => imported.has(path) && imports.some(({ file }) => paths.has(file)));
  }
  expect(left.map(({ path }) => path)).toEqual([]);
});

test('only rules touch the store, only the store knows SQL, and no rule knows HTTP', () => {
  const isDoor = ({ room }) => floorOf(room) >= 0 && floorOf(room) < floorOf('operator');
  expect(filesWhere((file) => isDoor(file) && /(?<![\w-])store\b/.test(file.code))).toEqual([]);
  expect(
    importsWhere(
      (from, { room, onlyTypes }) => room === 'store' && !onlyTypes && ![...RULES, 'store'].includes(from.room),
    ),
  ).toEqual([]);
  expect(importsWhere((from, { name }) => /^(kysely|better-sqlite3|pg)\b/.test(name) && from.room !== 'store')).toEqual(
    [],
  );
  expect(importsWhere((from, { name }) => /^@?fastify/.test(name) && !isDoor(from))).toEqual([]);
});

test('no page or command picks a language for itself', () => {
  const mayName = ({ room }) => ['server', 'operator', 'text'].includes(room);
  expect(importsWhere((from, { file }) => file && /^src\/text\/\w+\//.test(file) && !mayName(from))).toEqual([]);
});

test("a client's kind is asked of its table, and never compared", () => {
  expect(filesWhere(({ code }) => /(\btype [!=]==|\bcase) '(web|device|android|ios)'/.test(code))).toEqual([]);
});

test('a folder can be taken in at a glance', () => {
  const counts = {};
  for (const path of ['src', 'test', 'docs'].flatMap(entriesUnder))
    counts[dirname(path)] = (counts[dirname(path)] ?? 0) + 1;
  expect(Object.entries(counts).filter(([, count]) => count > MOST_FILES)).toEqual([]);
});
