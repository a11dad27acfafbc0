/** For the App Console's Notices tab, and the operator's. */
export const notices = {
  endpoint: 'Endpoint',
  lead: 'Your server is told when a user removes this application, or their account is deleted, disabled or changed. Then it can erase what it should no longer keep.',
  url: 'Notice URL',
  urlHint: 'It gets a signed POST (Standard Webhooks), and must answer 2xx within 10 seconds.',
  save: 'Save',
  working: 'On',
  failing: 'Failing',
  off: 'Switched off',
  failingSince: (time: string): string =>
    `Every try has failed since ${time}. After three days of that, the endpoint is switched off.`,
  offSince: (time: string, cause: 'gone' | 'failing'): string =>
    `It was switched off on ${time}, because it ${cause === 'gone' ? 'answered 410' : 'kept failing'}. What it misses is kept for 30 days, and is sent when you switch it on.`,
  switchOn: 'Switch On',
  sendTest: 'Send Test',
  showSecret: 'Show Secret',
  remove: 'Remove',
  removeTitle: 'Remove this endpoint?',
  removeWarning:
    'It gets no more notices, and those that have not arrived are dropped. Its secret cannot be had again.',
  secret: 'Notice secret',
  secretLead:
    'Check each notice against it, with verifyNotice from foyer-login/client or any Standard Webhooks library.',
  oldSecretUntil: (time: string): string => `Until ${time}, notices are signed with the secret before this one too.`,
  rotate: 'Rotate the secret',
  rotateLead: 'For a day, each notice is signed with both, so that you can change your server without losing one.',
  rotateReplacesOld: 'The secret before the present one stops signing at once.',
  rotateSubmit: 'Rotate',
  deliveries: 'Recent deliveries',
  deliveriesLead:
    'A notice that fails is tried again for three days. What your server answers is not kept, only its status.',
  noDeliveries: 'Nothing has been sent yet.',
  refresh: 'Refresh',
  logouts: 'Back-channel logouts',
  sendAgain: 'Send Again',
  states: { pending: 'Waiting', delivered: 'Delivered', failed: 'Failed' },
  outcomes: {
    timeout: 'No answer within 10 seconds',
    notPublic: 'The host has no public address',
    certificate: 'The certificate was refused',
    unreachable: 'No connection',
  } as Partial<Record<string, string>>,
  answered: (status: string): string =>
    `Answered ${status}${/^3/.test(status) ? ', and redirects are not followed' : ''}`,
  notTried: 'Not tried yet',
  tries: (count: number): string => `${count} tries`,
  nextTry: (time: string): string => `Next try ${time}`,
};

export const noticesDone = {
  noticeUrlSaved: 'The URL is saved. Send a test to see that it works.',
  noticeQueued: 'It is on its way. Refresh to see how it went.',
  noticesOn: 'The endpoint is on, and what it missed is on its way.',
  noticeSecretRotated: 'There is a new secret.',
  endpointRemoved: 'The endpoint is removed.',
};
