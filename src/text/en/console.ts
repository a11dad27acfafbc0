import {
  MAX_CLIENTS_PER_APP,
  MAX_COMPANIES_PER_USER,
  MAX_LOGO_BYTES,
  MAX_LOGO_PIXELS,
  MAX_MEMBERS_PER_COMPANY,
} from '../../platform/limits.js';
import { counted } from './common.js';

const clientKinds = {
  web: { title: 'Web Settings', lead: 'For a website or a server.', add: 'Add a web client' },
  browser: {
    title: 'Single-page Apps',
    lead: 'For an app that runs in the browser, with no secret.',
    add: 'Add a browser client',
  },
  native: {
    title: 'Desktop Apps and Tools',
    lead: 'For a desktop app or a command-line tool, with no secret.',
    add: 'Add a native client',
  },
  device: {
    title: 'Device Settings',
    lead: 'For a TV or another device that logs in with a code.',
    add: 'Add a device client',
  },
  android: { title: 'Android Settings', lead: 'For an Android app.', add: 'Add an Android client' },
  ios: { title: 'iOS Settings', lead: 'For an iPhone or iPad app.', add: 'Add an iOS client' },
};

const clientFields = {
  origins: {
    label: 'Allowed JavaScript Origins',
    hint: 'For the popup. A scheme, a host and any port, like https://www.example.com.',
  },
  returnUrls: {
    label: 'Allowed Return URLs',
    hint: 'Where users come back to after a redirect. Each must match exactly.',
  },
  logoutUrls: {
    label: 'Allowed Logout URLs',
    hint: 'Where users may go after an OpenID Connect logout, besides the return URLs.',
  },
  strict: {
    label: 'Strict mode',
    hint: 'Needs S256, allows no implicit grant or token in a query, and rotates refresh tokens. Your code must store each new one.',
  },
  packageName: { label: 'Package name', hint: 'Like com.example.app.' },
  signatures: { label: 'SHA-256 signatures', hint: 'As keytool or the Play Console print them.' },
  appStoreId: { label: 'App store id', hint: 'It goes into the API key.' },
  bundleId: { label: 'Bundle id', hint: 'Like com.example.app.' },
  implicit: {
    label: 'Browser app',
    hint: 'Lets a redirect hand tokens to a browser, with no secret. Leave it off if you use the popup or have a server.',
  },
};

const metrics = {
  signIns: 'Sign-ins',
  newUsers: 'New users',
  consentsAllowed: 'Consents allowed',
  consentsDenied: 'Consents denied',
  removals: 'Removals',
};

export const appConsole = {
  title: 'App Console',
  lead: 'Register your apps, and see how they are doing.',
  closed: 'The App Console is by invitation',
  closedLead: 'Ask a member of your company to add you, or ask the people who run this service for access.',

  newCompany: 'Set up a company',
  newCompanyLead: 'Apps belong to a company. Its members share them, and all its apps see the same id for a user.',
  anotherCompany: 'Set up another company',
  companyName: 'Company name',
  companyNameHint: 'Users see it when they are asked for consent.',
  tooManyCompanies: `You can be in at most ${MAX_COMPANIES_PER_USER} companies. Leave one first.`,
  companySettings: 'Company settings',
  members: 'Members',
  membersLead: 'Each member can see and change everything here, secrets included.',
  you: 'You',
  leave: 'Leave',
  addMember: 'Add member',
  memberEmail: 'New member’s email address',
  invitationTitle: (company: string): string => `Join ${company}?`,
  join: 'Join',
  invitationProblems: {
    otherAddress: 'This invitation went to another address. Sign out, then open the link again with that account.',
    full: `A company can have at most ${MAX_MEMBERS_PER_COMPANY} members.`,
  },
  lastMember:
    'The last member cannot leave while the company has applications. Add another member, or delete them first.',

  register: 'Register New Application',
  noApplications: 'No applications yet.',
  suspended: 'Suspended',
  suspendedLead: 'The operator has suspended this application. Nobody can log in to it, and its tokens are refused.',
  tabs: { settings: 'Settings', metrics: 'Metrics' },
  information: 'Application Information',
  edit: 'Edit',
  editApplication: 'Edit application',
  name: 'Name',
  nameHint: 'Users see it when they sign in.',
  description: 'Description',
  descriptionHint: 'Only your company sees it.',
  privacyUrl: 'Privacy Notice URL',
  privacyUrlHint: 'The consent page links to it.',
  logo: 'Logo',
  logoHint: `PNG, JPEG or GIF, up to ${MAX_LOGO_BYTES / 1024 / 1024} MB and ${MAX_LOGO_PIXELS / 1e6} megapixels. It is shown at most 50 px high.`,
  chooseLogoAgain: 'Choose the logo again: browsers do not keep a file when a form comes back.',
  removeLogo: 'Remove the present logo',
  applicationId: 'Application ID',
  extraScopes: 'Scopes that the operator allows',
  deleteApplication: 'Delete this application',
  deleteApplicationLead:
    'Its clients, consents and metrics are deleted, and all its tokens stop working. This cannot be undone.',
  deleteTitle: (name: string): string => `Delete ${name}?`,
  thisClient: 'this client',
  deleteClientLead: 'Its id and secret stop working, and so do all its tokens. This cannot be undone.',

  clientKinds,
  clientFields,
  mobileReturnUrlsHint: 'Claimed HTTPS links, or a scheme like com.example.app:/callback.',
  builtInReturnUri: 'Built-in return URI',
  tooManyClients: `An application can have at most ${MAX_CLIENTS_PER_APP} clients. Delete one first.`,
  numbered: (label: string, number: number): string => `${label} ${number}`,
  addAnother: 'Add Another',
  clientId: 'Client ID',
  clientSecret: 'Client Secret',
  showSecret: 'Show Secret',
  apiKey: 'API key',
  on: 'On',
  off: 'Off',
  snippets: {
    page: 'Snippet for your page',
    server: 'Snippet for your server',
    device: 'Snippet for your device',
    android: 'Snippet for AppAuth on Android',
    ios: 'Snippet for AppAuth on iOS',
  },
  needsAddress: 'Add an origin or a return URL to get a snippet, and to let users log in.',

  secretLead: 'Keep it on your server, like a password.',
  rotate: 'Rotate the secret',
  rotateLead: 'Makes a new secret. Tokens that were already issued keep working.',
  rotateReplacesOld: 'Rotating again ends the old secret above at once.',
  keepPresent: 'Keep the present secret working',
  graceChoice: (days: number): string => (days === 0 ? 'Not at all: it has leaked' : `For ${counted(days, 'day')}`),
  rotateSubmit: 'Rotate secret',
  oldSecret: 'The old secret',
  oldSecretUntil: (time: string): string => `The old secret works until ${time}.`,
  oldSecretUsed: (time: string | undefined): string =>
    time ? `It was last used ${time}.` : 'It has not been used since the rotation.',
  endOldSecret: 'End it now',

  metrics,
  period: 'Period',
  periodChoice: (days: number): string => counted(days, 'day'),
  byDay: 'By day, in UTC',
  downloadCsv: 'Download CSV',
  chartSummary: (metric: string, peak: number): string =>
    `${metric} by day. The most on one day was ${peak}. The table has every figure.`,
  peak: (count: number): string => `Peak ${count.toLocaleString('en')}`,
  table: 'Show as a table',
  date: 'Date',
  failures: 'Latest failed requests',
  failuresLead: (count: number): string => `The last ${count}, without tokens or anything about the user.`,
  noFailures: 'No request has failed.',
  hints: 'Hints',
  hintsLead: 'These requests went through, but got less than they asked for.',
  hintTitle: 'Scopes were left out',
  remedy: 'What to do:',
};
