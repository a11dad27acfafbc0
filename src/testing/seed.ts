import { fileURLToPath } from 'node:url';
import { readSeedFile, type Seed, seedOfObject } from '../operator/seed/read.js';
import type { TestClient, TestProviderOptions, TestUser } from './types.js';

const email = 'test@example.test';
const webReturnUrls = ['http://127.0.0.1/callback', 'http://localhost:3000/callback'];
const origins = ['http://127.0.0.1:3000', 'http://localhost:3000'];
const mobileReturnUrls = ['test.example.app:/callback'];

const readySeed = {
  users: [{ email, password: 'password-for-tests-only', name: 'Test User', postalCode: '02134' }],
  companies: [
    {
      name: 'Test Company',
      members: [email],
      applications: [
        {
          name: 'Test App',
          privacyUrl: 'https://example.test/privacy',
          clients: [
            {
              type: 'web',
              id: 'test-web',
              secret: 'secret-for-tests-only',
              returnUrls: webReturnUrls,
              origins,
              implicit: true,
            },
            { type: 'device', id: 'test-device' },
            {
              type: 'android',
              id: 'test-android',
              packageName: 'test.example.app',
              signatures: [Array(32).fill('AB').join(':')],
              returnUrls: mobileReturnUrls,
            },
            { type: 'ios', id: 'test-ios', bundleId: 'test.example.app', returnUrls: mobileReturnUrls },
            { type: 'browser', id: 'test-browser', returnUrls: webReturnUrls, origins },
            {
              type: 'native',
              id: 'test-native',
              returnUrls: ['localhost', '127.0.0.1'].flatMap((host) => [`http://${host}`, `http://${host}/callback`]),
            },
          ],
        },
      ],
    },
  ],
};

export function seedFrom(given: TestProviderOptions['seed'] = readySeed): Seed {
  if (given instanceof URL) return readSeedFile(fileURLToPath(given));
  return typeof given === 'string' ? readSeedFile(given) : seedOfObject(given, 'The seed');
}

export function usersIn({ content }: Seed): TestUser[] {
  return content.users.map(({ email, password, name, postalCode, accountId }) => ({
    email,
    password,
    name,
    postalCode,
    accountId,
  }));
}

export function clientsIn({ content }: Seed): TestClient[] {
  return content.companies
    .flatMap(({ applications }) => applications.flatMap(({ clients }) => clients))
    .map((client) => ({
      type: client.type,
      id: client.id,
      secret: ('secret' in client && client.secret) || undefined,
      returnUrls: 'returnUrls' in client ? client.returnUrls : [],
    }));
}
