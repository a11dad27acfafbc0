import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { workbookOf } from '../support/exports.js';
import { HASH, linesOf, read } from '../support/importing.js';

const zoe = { email: 'zoe@example.test', name: 'Zoë Šimek', postal_code: '02134', password_hash: HASH };
const csv = `${Object.keys(zoe)}\n${Object.values(zoe)}\n`;
const [header, row] = csv.split('\n');
const pretty = (value) => JSON.stringify(value, null, 2);

test.each(
  Object.entries({
    'a BOM and CRLF': `\uFEFF${csv.replaceAll('\n', '\r\n')}`,
    'UTF-16 with tabs': Buffer.from(`\uFEFF${csv.replaceAll(',', '\t')}`, 'utf16le'),
    'Windows-1252 with semicolons': Buffer.from(csv.replaceAll(',', ';').replace('Š', '\x8a'), 'latin1'),
    'a whole number written with a point': csv.replace('02134', '02134.0'),
    'a title, empty rows and another header case': `Our "users, 2026;;\n\n E-Mail ,NAME,Zip Code,Password Hash\n,,,\n${row}\n\n`,
    'spaces before quotes': `${header}\n${Object.values(zoe).map((cell) => ` "${cell}"`)}\n`,
    "psql's table": ` ${header.replaceAll(',', ' | ')}\n----+----+----+----\n ${row.replaceAll(',', ' | ')}\n(1 row)\n`,
    "Auth0's apostrophes, without its ids": `${header}\n${Object.values(zoe).map((cell) => `"'${cell}"`)}\n`,
    gzip: gzipSync(csv),
    'an array on one line': JSON.stringify([zoe]),
    'an array in UTF-16': Buffer.from(`\uFEFF${pretty([zoe])}`, 'utf16le'),
    'one object on several lines': pretty(zoe),
    'a list wrapped twice, after an address of the wrapper': pretty({
      by: { email: 'me@example.test' },
      data: { members: [zoe] },
    }),
    'a list under the query that made it': JSON.stringify({ 'select * from app.users': [zoe] }),
    "phpMyAdmin's JSON": `[\n{"type":"header"},\n{"type":"table","name":"people","data":\n${pretty([zoe])}\n}\n]`,
    'a list with an address inside the user': JSON.stringify([{ aliases: [{ email: 'old@example.test' }], ...zoe }]),
    'the same on a line of its own': linesOf([{ aliases: [{ email: 'old@example.test' }], ...zoe }]),
    'a gzipped wrapped list': gzipSync(pretty({ email: 'me@example.test', users: [zoe] })),
  }),
)('%s reads like the clean form', async (_name, content) => {
  const { users, asked } = await read(content);
  expect(asked).toBe('');
  expect(users).toMatchObject([{ email: zoe.email, name: zoe.name, postalCode: '02134', hash: HASH }]);
});

test('one chance match does not make a Windows-1252 file UTF-8', async () => {
  const { users } = await read(Buffer.from('email,name\na@example.test,JOS\xc9\x92S M\xfcller\n', 'latin1'));
  expect(users[0].name).toBe('JOSÉ’S Müller');
});

test('a quoted cell of two lines with a comma and an @ is a cell, and later lines keep their numbers', async () => {
  const { users } = await read(
    `email,notes,name\n${zoe.email},"Call first,\nor write to bo@example.test, her aide",Zoë\nbroken,,\n`,
  );
  expect(users).toEqual([expect.objectContaining({ name: 'Zoë' }), expect.stringMatching(/^line 4: /)]);
});

test('a row that is cut short is refused', async () =>
  expect((await read(`email,name,banned\n${zoe.email},Zoë`)).users).toEqual([
    expect.stringContaining('has 2 of 3 cells'),
  ]));

test('a user in a list is named by line, or by place where all are on one', async () => {
  const list = [...Array(2000).fill({ ...zoe, note: 'é\n"' }), { email: 'broken' }];
  expect((await read(pretty({ users: list }))).users.at(-1)).toMatch(/^line 14003: The email/);
  expect((await read(JSON.stringify(list))).users.at(-1)).toMatch(/^entry 2001: The email/);
});

test('a bad line of JSON Lines, even the first, is refused alone', async () =>
  expect((await read(`{"email": oops}\n${linesOf([zoe])}`)).users).toEqual([
    expect.stringMatching(/^line 1: It is not valid JSON/),
    expect.objectContaining({ email: zoe.email }),
  ]));

test('a second list of users is not passed over in silence', async () =>
  expect((await read(pretty({ current: [zoe], former: [zoe] }))).notes.join()).toContain(
    'The list "former" may hold users',
  ));

const workbook = await workbookOf({ Users: [Object.keys(zoe), Object.values(zoe)] });
const withSheet = (change) => {
  const parts = unzipSync(workbook);
  const name = 'xl/worksheets/sheet1.xml';
  return Buffer.from(
    zipSync({ ...parts, [name]: Buffer.from(change(Buffer.from(parts[name]).toString())) }, { level: 1 }),
  );
};
const bomb = gzipSync(Buffer.alloc(40 * 1024 ** 2, 'a'), { level: 2 });

test.each([
  ['nothing', '', 'is empty'],
  ['prose', 'just,some\nwords,here\n', 'has no header with an "email" column'],
  ['JSON without users', pretty({ realm: 'acme' }), 'no list of users'],
  ['a missing comma', pretty([zoe, zoe]).replace('},', '}'), 'not valid JSON at or just after line 8'],
  ['a list that is cut short', pretty({ users: [zoe, zoe] }).slice(0, -30), 'was cut short'],
  ['a user of megabytes', pretty([{ ...zoe, note: 'a'.repeat(2e6) }]), 'over 1 MB'],
  ['an open quote', `${csv}"${row}\n`, 'line 3 is never closed'],
  ['an SQL dump', '-- MySQL dump 10.13\nINSERT INTO users VALUES (1);', 'an SQL dump'],
  ['PGP', '-----BEGIN PGP MESSAGE-----\n', 'Decrypt it first'],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls'],
  ['a picture', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'is not text'],
  ['half a gzip', gzipSync(csv).subarray(0, -12), 'cut short'],
  ['a gzip that says it is huge', bomb, '200 times its size'],
  ['a gzip that hides that', Buffer.concat([bomb, gzipSync('a')]), 'unpacks to over 2 GB or 200 times'],
  ['a zip file', Buffer.from(zipSync({ 'users.csv': Buffer.from(csv) })), 'no .xlsx workbook'],
  ['half a workbook', workbook.subarray(0, workbook.length / 2), /cut short|no .xlsx/],
  ['a huge workbook', withSheet((xml) => xml + ' '.repeat(65 * 1024 ** 2)), 'over 64 MB'],
  [
    'a workbook with a far cell',
    withSheet((xml) => xml.replace('</sheetData>', '<row r="999999"><c r="XFD999999"><v>1</v></c></row></sheetData>')),
    'spans over 10,000,000 cells',
  ],
])('%s gets its cause', async (_name, content, cause) => await expect(read(content)).rejects.toThrow(cause));

test('a workbook gives its numbers and dates their meaning, and refuses an id that it has rounded', async () => {
  const rows = [
    ['Email', 'ID', 'Password', 'Banned until'],
    ['a@example.test', 7, 20_240_101, new Date('2030-01-01')],
    ['b@example.test', 8, ' spaces stay ', new Date('2020-01-01')],
    ['c@example.test', 1.04455667788991e20],
  ];
  expect((await read(await workbookOf({ Users: rows }))).users).toMatchObject([
    { externalId: '7', password: '20240101', disabled: true },
    { externalId: '8', password: ' spaces stay ', disabled: false },
    expect.stringMatching(/^row 4: A spreadsheet has rounded/),
  ]);
});

test.each([
  ['<c r="B2" t="e"><f>VLOOKUP(A2,X:Y,2)</f><v>#N/A</v></c>', '#N/A'],
  ['<c r="B2"><f>1=1</f><v/></c>', '#FORMULA'],
])('a status that a workbook could not work out is not taken for a no', async (cell, shown) => {
  const rows = `<row r="1"><c r="A1" t="str"><v>email</v></c><c r="B1" t="str"><v>banned</v></c></row>
    <row r="2"><c r="A2" t="str"><v>${zoe.email}</v></c>${cell}</row>`;
  const file = withSheet((xml) => xml.replace(/(?<=<sheetData>).*(?=<\/sheetData>)/s, rows));
  expect((await read(file)).asked).toContain(shown);
});

test('the spaces around a password count, unless the header has them too', async () => {
  const passwordIn = async (separator) =>
    (await read(`email${separator}password\n${zoe.email}, secret\n`)).users[0].password;
  expect([await passwordIn(','), await passwordIn(', ')]).toEqual([' secret', 'secret']);
});

test('of several sheets with users, one has to be chosen', async () => {
  const file = await workbookOf({ Current: [['email'], ['a@example.test']], Banned: [['email'], ['b@example.test']] });
  expect(await read(file)).toMatchObject({ users: [], asked: expect.stringContaining('"Current", "Banned"') });
  expect((await read(file, { sheet: 'current' })).users).toMatchObject([{ email: 'a@example.test' }]);
  await expect(read(file, { sheet: 'Other' })).rejects.toThrow('It has: Current, Banned');
});
