// The rules of docs/contributors/architecture.md that a program can check. Type imports count like any other.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { parseAst } from 'vitest/node';
import { clientTypes } from '../../src/apps/client-kinds.js';
import { ROOT } from '../support/command.js';

/** A file may import its own room, and the rooms of any later line. `http` is the files that wire its rooms together. */
const FLOORS = [
  ['cli', 'index.ts'],
  ['testing'],
  ['server'],
  ['http'],
  ['http/api', 'http/admin', 'http/login', 'http/account', 'http/console', 'http/operator'],
  ['http/web'],
  ['http/requests'],
  ['http/ui'],
  ['operator'],
  ['oauth'],
  ['accounts', 'apps'],
  ['access'],
  ['mail', 'notices'],
  ['text'],
  ['store'],
  ['platform'],
];
const LIBRARIES = ['sdk', 'client', 'admin', 'api'];
const RULES = ['operator', 'oauth', 'accounts', 'apps', 'access', 'mail', 'notices'];
const MOST_FILES = 16;

const entriesUnder = (folder) =>
  readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? entriesUnder(path) : [path];
  });
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const isIn = (path, room) => (room === 'http' ? dirname(path) === 'src/http' : `${path}/`.startsWith(`src/${room}/`));
const roomOf = (path) => [...FLOORS.flat(), ...LIBRARIES].find((room) => isIn(path, room));
const floorOf = (room) => FLOORS.findIndex((rooms) => rooms.includes(room));

function nodesUnder(node) {
  if (typeof node !== 'object' || node === null) return [];
  return [...(node.type ? [node] : []), ...Object.values(node).flatMap(nodesUnder)];
}

function importsOf(path, nodes) {
  return nodes
    .filter(({ source }) => typeof source?.value === 'string')
    .map(({ type, importKind, exportKind, source: { value: name } }) => {
      const stem = name.startsWith('.') && normalize(join(dirname(path), name)).replace(/\.js$/, '');
      const file = stem && [`${stem}.ts`, `${stem}.tsx`].find((candidate) => existsSync(join(ROOT, candidate)));
      const onlyTypes = type === 'TSImportType' || (importKind ?? exportKind) === 'type';
      return { name, onlyTypes, file, room: file && roomOf(file) };
    });
}

const files = entriesUnder('src')
  .filter((path) => /\.c?tsx?$/.test(path))
  .map((path) => {
    const nodes = nodesUnder(parseAst(read(path), { lang: path.endsWith('x') ? 'tsx' : 'ts' }));
    const names = nodes.flatMap(({ type, name, computed, property }) =>
      type === 'Identifier' ? name : computed ? (property?.value ?? []) : [],
    );
    return { path, room: roomOf(path), nodes, names: new Set(names), imports: importsOf(path, nodes) };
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
    'src/http/ui/brand/login-button.tsx: ../../../sdk/button-design.js',
    'src/cli/commands/demo.ts: ../../../examples/site/app.js',
  ];
  const wrong = importsWhere(
    (from, { file, room }) => file && room !== from.room && floorOf(room) <= floorOf(from.room),
  );
  expect(wrong.sort()).toEqual(allowed.sort());
});

test('the libraries use Web APIs alone, and nothing from the server', () => {
  const isOutside = (from, { name, file, room }) =>
    file ? room !== from.room : name !== (from.room === 'api' ? 'jose' : 'oauth4webapi');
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
  const usesStore = ({ names }) => ['store', 'inTransaction', 'withAccess'].some((name) => names.has(name));
  expect(filesWhere((file) => isDoor(file) && usesStore(file))).toEqual([]);
  const buildsQuery = ({ names }) =>
    ['selectFrom', 'insertInto', 'updateTable', 'deleteFrom', 'executeQuery'].some((name) => names.has(name));
  expect(filesWhere((file) => file.room !== 'store' && buildsQuery(file))).toEqual([]);
  expect(
    importsWhere(
      (from, { room, onlyTypes }) => room === 'store' && !onlyTypes && ![...RULES, 'store'].includes(from.room),
    ),
  ).toEqual([]);
  expect(importsWhere((from, { name }) => /^(kysely|better-sqlite3|pg)\b/.test(name) && from.room !== 'store')).toEqual(
    [],
  );
  expect(importsWhere((from, { name }) => /^@?fastify/.test(name) && !isDoor(from))).toEqual([]);
  expect(importsWhere((from, { name }) => /^(node:http|foyer-login)/.test(name) && RULES.includes(from.room))).toEqual(
    [],
  );
});

test('no page or command picks a language for itself', () => {
  const mayName = ({ room }) => ['server', 'operator', 'text'].includes(room);
  expect(importsWhere((from, { file }) => file && /^src\/text\/[^/]+\//.test(file) && !mayName(from))).toEqual([]);
});

test("a client's kind is asked of its table, and never compared", () => {
  const isKind = (node) => clientTypes.includes(node?.value);
  const isType = (node) => /type$/i.test(node?.property?.name ?? node?.name ?? '');
  const comparesKind = ({ operator, left, right, discriminant, cases, callee, arguments: given }) =>
    (operator === 'in' && /settings$/i.test(right.property?.name ?? right.name ?? '')) ||
    (/^[!=]==$/.test(operator) && ((isType(left) && isKind(right)) || (isKind(left) && isType(right)))) ||
    (isType(discriminant) && cases.some(({ test }) => isKind(test))) ||
    (callee?.object?.elements?.some(isKind) && isType(given[0]));
  expect(filesWhere(({ nodes }) => nodes.some(comparesKind))).toEqual(['src/apps/client-kinds.ts']);
});

test('a folder can be taken in at a glance', () => {
  const counts = {};
  for (const path of ['src', 'test', 'docs'].flatMap(entriesUnder))
    counts[dirname(path)] = (counts[dirname(path)] ?? 0) + 1;
  expect(Object.entries(counts).filter(([, count]) => count > MOST_FILES)).toEqual([]);
});
