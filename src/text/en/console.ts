import { formatDuration } from '../../platform/duration.js';
import {
  MAX_CLIENTS_PER_APP,
  MAX_COMPANIES_PER_USER,
  MAX_LOGO_BYTES,
  MAX_LOGO_PIXELS,
  MAX_MEMBERS_PER_COMPANY,
} from '../../platform/limits.js';

function counted(count: number, unit: string): string {
  return `${count.toLocaleString('en')} ${unit}${count === 1 ? '' : 's'}`;
}

const timeUnits: Record<string, string> = { d: 'day', h: 'hour', m: 'minute', s: 'second' };

function span(seconds: number): string {
  const short = formatDuration(seconds);
  return counted(Number(short.slice(0, -1)), timeUnits[short.slice(-1)] ?? '');
}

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
  defaultScopes: { label: 'Default scopes', hint: 'For a request that names none. Put spaces between them.' },
  requirePushedRequests: {
    label: 'Require pushed requests',
    hint: 'A login must start at the pushed request endpoint (RFC 9126). The popup and many libraries cannot do that.',
  },
  requireDpop: {
    label: 'Require DPoP',
    hint: 'Each token is bound to a key of the app’s (RFC 9449). The app must then sign every call, which these snippets do not.',
  },
  accessTokenLife: { label: 'Access token life', hint: 'How long each one works.' },
  refreshGrace: { label: 'Refresh grace', hint: 'How long a rotated token still works.' },
  refreshIdleLife: { label: 'Refresh idle life', hint: 'How long a token lasts unused.' },
  refreshTotalLife: { label: 'Refresh total life', hint: 'How long a login lasts in all.' },
  rotateRefreshTokens: {
    label: 'Rotate refresh tokens',
    hint: 'Each refresh gives a new one, which your code must store. Strict mode always does this.',
  },
  tokenStyle: { label: 'Token style', hint: 'Some APIs, such as those behind Spring Security, refuse a | in a token.' },
  jwks: { label: 'Public keys', hint: 'A JSON Web Key Set, or one key. Never paste a private key.' },
  jwksUrl: { label: 'Public keys URL', hint: 'Or where your server publishes that set, so that it can change keys.' },
  backchannelLogoutUrl: {
    label: 'Back-channel logout URL',
    hint: 'Your server gets a logout token there when the user is signed out here (OpenID Connect Back-Channel Logout).',
  },
  requirePrivateKeyJwt: { label: 'Require private_key_jwt', hint: 'The client’s secret is then refused.' },
};

const mobileHints = { returnUrls: 'Claimed HTTPS links, or a scheme like com.example.app:/callback.' };
const publicHints = {
  origins: 'Only for the SDK’s popup. A scheme, a host and any port, like https://www.example.com.',
  strict: 'This kind always needs S256 and rotates its tokens. Strict mode only adds that no token may be in a query.',
};

/** Where a kind of client needs another hint than the usual one. */
const kindHints: Record<keyof typeof clientKinds, Partial<Record<keyof typeof clientFields, string>>> = {
  web: {},
  browser: {
    ...publicHints,
    returnUrls: 'The pages of your app that finish a login. Each must match exactly.',
  },
  native: {
    ...publicHints,
    returnUrls:
      'Like http://localhost/callback, or a scheme of the app’s own. On localhost, 127.0.0.1 and [::1], any port matches. Logging in with a code needs none.',
  },
  device: {},
  android: mobileHints,
  ios: mobileHints,
};

const controlGroups = {
  requests: { title: 'Requests', lead: '' },
  tokens: { title: 'Tokens', lead: 'Write a time like 15m or 30 days, or leave it empty for the default.' },
  keys: { title: 'Keys', lead: 'With private_key_jwt, your server signs its calls, and sends no secret.' },
};

const tokenStyles = {
  lwa: 'LWA (Atza|…)',
  standard: 'Standard (RFC 6750)',
};

const assistants = {
  alexa: {
    name: 'Alexa',
    add: 'Link to Alexa',
    lead: 'For the account linking of a skill.',
    idLabel: 'Vendor ID',
    idHint: 'Or paste one of the Alexa Redirect URLs from your skill’s Account Linking page. Each ends in it.',
    malformed: 'Use the vendor id, like M2ABCDEFGHIJKL, or a whole Alexa Redirect URL. The skill’s id is another.',
    paste: 'Paste these into your skill’s Account Linking page, and choose Auth Code Grant.',
  },
  googleHome: {
    name: 'Google Home',
    add: 'Link to Google Home',
    lead: 'For the account linking of a cloud-to-cloud integration.',
    idLabel: 'Project ID',
    idHint: 'Of your project in the Google Home Developer Console. Or paste its whole return URL.',
    malformed:
      'Use the project’s id, like my-lights-4f2a, or its whole return URL. That is neither its name nor its number.',
    paste: 'Paste these into your integration’s account linking settings.',
  },
};

const linking = {
  title: (assistant: string): string => `${assistant} account linking`,
  preset:
    'This makes a web client with the assistant’s return URLs, the default scope profile, and refresh tokens that do not rotate. You then see what to paste into the assistant’s console.',
  create: 'Create client',
  authorizationUrl: 'Authorization URL',
  tokenUrl: 'Token URL',
  scopes: 'Scopes',
  ownSettings: 'This client’s settings',
  limits: {
    refreshIdleLife: (seconds: number): string =>
      `A link that goes unused for ${span(seconds)} will break, and its user must link again. Ask the operator to lift --max-refresh-idle-life.`,
    refreshTotalLife: (seconds: number): string =>
      `Every link will break after ${span(seconds)}, and its user must link again. Ask the operator to lift --max-refresh-total-life.`,
  },
  faults: {
    needsSecret: 'An assistant sends a secret, and this client takes none. Use a web client that does.',
    needsPush: 'An assistant does not push its requests. Stop requiring that.',
    needsDpop: 'An assistant does not use DPoP. Stop requiring that.',
    rotates: 'An assistant may use a refresh token twice, which would end the link. Turn off strict mode and rotation.',
    expires: 'A link breaks when its refresh token expires. Empty the refresh idle life and total life.',
    lacksScopes: 'An assistant may send no scope, which would be refused. Give this client default scopes.',
  },
};

const metrics = {
  signIns: 'Sign-ins',
  newUsers: 'New users',
  consentsAllowed: 'Consents allowed',
  consentsDenied: 'Consents denied',
  removals: 'Removals',
  pastRate: 'Calls past the rate',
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
  tabs: { settings: 'Settings', metrics: 'Metrics', notices: 'Notices', review: 'Review' },
  information: 'Application Information',
  edit: 'Edit',
  editApplication: 'Edit application',
  name: 'Name',
  nameHint: 'Users see it when they sign in.',
  description: 'Description',
  descriptionHint: 'Only your company sees it.',
  privacyUrl: 'Privacy Notice URL',
  privacyUrlHint: 'The consent page links to it.',
  consentNote: 'Sentence for the consent page',
  consentNoteHint: 'Users read it before they allow your app. Say what you need their data for.',
  logo: 'Logo',
  logoHint: `PNG, JPEG or GIF, up to ${MAX_LOGO_BYTES / 1024 / 1024} MB and ${MAX_LOGO_PIXELS / 1e6} megapixels. It is shown at most 50 px high.`,
  chooseLogoAgain: 'Choose the logo again: browsers do not keep a file when a form comes back.',
  removeLogo: 'Remove the present logo',
  applicationId: 'Application ID',
  extraScopes: 'Scopes that the operator allows',
  operatorMarks: 'Marked by the operator',
  firstParty: 'First party: its users are not asked for consent.',
  verified: 'Verified.',
  allowedGroups: 'Groups that the operator admits',
  deleteApplication: 'Delete this application',
  deleteApplicationLead:
    'Its clients, consents and metrics are deleted, and all its tokens stop working. This cannot be undone.',
  deleteTitle: (name: string): string => `Delete ${name}?`,
  thisClient: 'this client',
  deleteClientLead: 'Its id and secret stop working, and so do all its tokens. This cannot be undone.',

  clientKinds,
  clientFields,
  kindHints,
  addClient: 'Add a client',
  addClientLead: 'Each website, app or device that users log in to has a client of its own.',
  moreSettings: 'More settings',
  controlGroups,
  scopeChoices: (scopes: string[]): string => `Choose from: ${scopes.join(', ')}.`,
  timeInForce: (seconds: number): string => `In force: ${Number.isFinite(seconds) ? span(seconds) : 'no limit'}.`,
  timeRefused: (min: number, max: number): string =>
    `Use a time from ${span(min)} to ${span(max)}, written like 15m or 30 days.`,
  tokenStyles,
  usualStyle: (style: string): string => `The default: ${style}`,
  withheld: 'What you pasted is not kept or shown again.',
  keyCount: (count: number): string => counted(count, 'key'),
  accessTokens: 'Access tokens',
  accessTokenLife: (seconds: number): string => `Last ${span(seconds)}.`,
  refreshTokens: 'Refresh tokens',
  rotation: (grace: number | undefined): string =>
    grace === undefined ? 'Do not rotate.' : `Rotate, with ${grace === 0 ? 'no grace' : `a grace of ${span(grace)}`}.`,
  refreshTokenLife: (idle: number, total: number): string => {
    const limits = [
      ...(Number.isFinite(idle) ? [`${span(idle)} unused`] : []),
      ...(Number.isFinite(total) ? [`${span(total)} in all`] : []),
    ];
    return limits.length === 0 ? 'Do not expire.' : `Last ${limits.join(', and ')}.`;
  },
  assistants,
  linking,
  issuer: 'Issuer',
  builtInReturnUri: 'Built-in return URI',
  tooManyClients: `An application can have at most ${MAX_CLIENTS_PER_APP} clients. Delete one first.`,
  numbered: (label: string, number: number): string => `${label} ${number}`,
  addAnother: 'Add Another',
  clientId: 'Client ID',
  clientSecret: 'Client Secret',
  showSecret: 'Show Secret',
  noSecret: 'None. This client signs its calls with its private key (private_key_jwt).',
  secretRefused: 'The secret is refused while this client requires private_key_jwt.',
  apiKey: 'API key',
  on: 'On',
  off: 'Off',
  snippets: {
    page: 'Snippet for your page',
    server: 'Snippet for your server',
    browser: 'Snippet for oidc-client-ts',
    kubelogin: 'Snippet for kubelogin',
    device: 'Snippet for your device',
    tool: 'Snippet for logging in with a code',
    android: 'Snippet for AppAuth on Android',
    ios: 'Snippet for AppAuth on iOS',
  },
  needsAddress: 'Add an origin or a return URL to get a snippet, and to let users log in.',
  needsReturnUrl: 'Add a return URL to get a snippet.',
  cannotPush: 'This client requires pushed requests, and this snippet sends none. Its logins will be refused.',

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

export const consoleDone = {
  companyCreated: 'Your company is set up. Now register an application.',
  applicationCreated: 'Your application is registered. Now add settings for your website, device or mobile app.',
  deleted: 'Deleted.',
  invited: 'We have mailed them an invitation. They become a member when they accept it.',
  joined: 'You are now a member.',
  memberRemoved: 'They are no longer a member.',
  left: 'You have left the company.',
  rotated: 'The client has a new secret.',
  oldSecretEnded: 'The old secret no longer works.',
};
