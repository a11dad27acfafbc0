const problems = {
  malformed: 'A code has six letters. Enter it as your device shows it.',
  unknown: 'No device is waiting with this code. Check each letter, or get a new code from your device.',
  expired: 'This code has expired. Get a new one from your device.',
  used: 'This code has already been used. Get a new one from your device.',
};

export const device = {
  title: 'Connect a device',
  lead: 'Enter the code that your TV or other device shows.',
  checkLead: 'Check that your TV or other device shows this code.',
  label: 'Code',
  problems,
  approveTitle: (app: string): string => `Connect ${app} to your account?`,
  onlyIfShown: (code: string): string => `Allow only if a device in front of you shows ${code}.`,
  warning: 'If someone sent you this code or link, deny it: they would get the access below.',
  deny: 'Deny',
  another: 'Enter another code',
  outcomes: {
    allowed: {
      title: 'Your device is connected',
      lead: (app: string): string => `${app} will carry on by itself in a few seconds. You can close this page.`,
    },
    denied: {
      title: 'The device was not connected',
      lead: (app: string): string => `Nothing was shared with ${app}. You can close this page.`,
    },
    expired: {
      title: 'This code has expired',
      lead: (): string => 'Codes last ten minutes. Get a new one from your device, and enter that.',
    },
  },
};
