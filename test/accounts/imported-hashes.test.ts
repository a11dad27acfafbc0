import { setImmediate as nextTurn } from 'node:timers/promises';
import { hashSync } from 'bcryptjs';
import { expect, test } from 'vitest';
import { checkImportedHash, matchesHash, pbkdf2Hash } from '../../src/accounts/passwords/imported-hashes.js';

const bytes = (base64) => Buffer.from(base64, 'base64');
const PHPASS = '$P$9IQRaTwmfeRo7ud9Fh4E2PdI0S3r.L0';
const ASPNET_V3 = 'AQAAAAEAACcQAAAAEAABAgMEBQYHCAkKCwwNDg+yWU7rLgUwPZb1Itsmra7cbxw2EFpwpVFIEtP+JIuUEw==';
const SCRYPT =
  'scrypt$16384$seasalt$8$1$Qj3+9PPyRjSJIebHnG81TMjsqtaIGxNQG/aEB/NYafTJ7tibgfYz71m0ldQESkXFRkdVCBhhY8mx7rQwite/Pw==';
// Its salt is the account's, 42xEC+ixf3L2lw==, and then the separator, Bw==.
const FIREBASE =
  '$firebase-scrypt$ln=14,r=8$42xEC+ixf3L2lwc$lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ';
const SIGNER_KEY = 'jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==';

test.each([
  ["Firebase's scrypt, from the README of firebase/scrypt", FIREBASE, 'user1password', SIGNER_KEY],
  [
    "ASP.NET V2, from aspnetcore's PasswordHasherTest",
    'ANXrDknc7fGPpigibZXXZFMX4aoqz44JveK6jQuwY3eH/UyPhvr5xTPeGYEckLxz9A==',
    'my password',
  ],
  ['ASP.NET V3 with SHA-1, from there', 'AQAAAAAAAAD6AAAAEAhftMyfTJylOlZT+eEotFXd1elee8ih5WsjXaR3PA9M', 'my password'],
  ['ASP.NET V3 with SHA-256, from there', ASPNET_V3, 'my password'],
  [
    'ASP.NET V3 with SHA-512, from there',
    'AQAAAAIAAAAyAAAAEOMwvh3+FZxqkdMBz2ekgGhwQ4B6pZWND6zgESBuWiHw',
    'my password',
  ],
  ["phpass, from Openwall's test.php", PHPASS, 'test12345'],
  ["$wp$, from hashcat's module 35500", '$wp$2y$10$lzlQrRRhLSjz486bA9CKHuZRPoKz4uviT251Sq/r5OzKUBbrXwnQW', 'hashcat'],
  [
    "Django's bcrypt_sha256, from passlib's tests",
    'bcrypt_sha256$$2a$08$NDjSAIcas.EcoxCRiArvT.MkNiPYVhrsrnJsRkLueZOoV1bsQqlmC',
    'lètmein',
  ],
  ["Django's scrypt, from its test_hashers.py", SCRYPT, 'lètmein'],
  [
    "Keycloak's PBKDF2, from a realm in Solo.io's public workshops",
    pbkdf2Hash(
      'sha256',
      27_500,
      bytes('P5rtFkGtPfoaryJ6PizUJw=='),
      bytes('JsfNbCOIdZUbyBJ+BT+VoGI91Ec2rWLOvkLPDaX8e9k='),
    ),
    'password',
  ],
  [
    "Keycloak's Argon2, from there",
    '$argon2id$v=19$m=7168,t=5,p=1$Cf9AYCE5pAbb4CKEF0GUTA$BruFLfFkjH/8erZ26NnrbkOrWiZuQyDRCHD9o0R6Scg',
    'password',
  ],
])('%s takes its password and no other', async (_name, published, password, key = undefined) => {
  const { value } = checkImportedHash(published);
  expect([await matchesHash(value, password, key), await matchesHash(value, `${password}x`, key)]).toEqual([
    true,
    false,
  ]);
});

test('a hash that needs a key matches only with it, and bcrypt reads 72 bytes of a long pepper', async () => {
  const pepper = 'c0ffee'.repeat(21);
  const hash = `$peppered$${hashSync(`right${pepper}`.slice(0, 72), 4)}`;
  expect(await matchesHash(hash, 'right', pepper)).toBe(true);
  expect(await matchesHash(hash, `right${pepper}`)).toBe(false);
  expect(await matchesHash(FIREBASE, 'user1password')).toBe(false);
});

test.each([
  ['hashCost', PHPASS.replace('$9', '$J')],
  ['hashCost', `$wp${hashSync('x', 4).replace('$04$', '$16$')}`],
  ['hashCost', `bcrypt_sha256$${hashSync('x', 4).replace('$04$', '$16$')}`],
  ['hashCost', ASPNET_V3.replace('AACcQ', 'H8CcQ')],
  ['hashCost', pbkdf2Hash('sha1', 2_000_000, Buffer.alloc(16), Buffer.alloc(64))],
  ['hashCost', SCRYPT.replace('16384', '1048576')],
  ['hashCost', SCRYPT.replace('16384', '16383')],
  ['hashCost', SCRYPT.replace('$8$1$', '$8$17$')],
  ['hashCost', FIREBASE.replace('ln=14', 'ln=19')],
  ['hashUnknown', ASPNET_V3.slice(0, 72)],
  ['hashUnknown', PHPASS.slice(0, -1)],
  ['hashUnknown', `$sealed$abc${FIREBASE}`],
])('%s: %s', (problem, hash) => expect(checkImportedHash(hash)).toEqual({ problem }));

test.each([hashSync('right', 8), PHPASS, SCRYPT])('other work goes on while %s is checked', async (hash) => {
  const check = matchesHash(checkImportedHash(hash).value, 'wrong');
  expect(await Promise.race([check, nextTurn('other work')])).toBe('other work');
  expect(await check).toBe(false);
});
