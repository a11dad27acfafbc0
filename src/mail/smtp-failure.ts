import { errorCodeOf } from '../platform/setup-error.js';

/** `deferred` and `refused` concern one mail. `server` concerns all of them. */
export type FailureKind = 'deferred' | 'refused' | 'server';

/** Its message names the cause and the remedy, and is safe to log. */
export class MailFailure extends Error {
  override readonly name: string = 'MailFailure';
  readonly kind: FailureKind;

  constructor(message: string, kind: FailureKind = 'server') {
    super(message);
    this.kind = kind;
  }
}

/** What Nodemailer adds to an error. */
interface SmtpError {
  command?: string;
  response?: string;
  responseCode?: number;
  originalCode?: string;
  timeoutType?: string;
}

const CHECK_ADDRESS = 'Check the host and the port in --smtp-url';
const NOT_FOUND = 'has a name that cannot be looked up. Check the host in --smtp-url, and DNS.';
const UNREACHABLE = `cannot be reached. ${CHECK_ADDRESS}, and the firewall: many hosts block port 25.`;

/** Each is tried on the error's codes. The first that fits is the cause. */
const connectionCauses: [RegExp, string][] = [
  [/ECONNREFUSED/, `refused the connection. ${CHECK_ADDRESS}, and that it is running.`],
  [/EDNS|ENOTFOUND|EAI_AGAIN/, NOT_FOUND],
  [/CONNECT_TIMEOUT|EHOSTUNREACH|ENETUNREACH/, UNREACHABLE],
  [/GREETING_TIMEOUT/, 'sent no greeting in time. If that port expects TLS from the start, as 465 does, use smtps://.'],
  [/ETIMEDOUT/, 'stopped answering. Look at its log.'],
  [/ALTNAME/, 'has a certificate for another name. Use that name in --smtp-url.'],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    "has a certificate that is out of date. Renew it, or set this machine's clock.",
  ],
  [
    /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)|CERT_/,
    "has a certificate that is self-signed or from an unknown authority. Name that authority's PEM file in NODE_EXTRA_CA_CERTS.",
  ],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH/, 'does not speak TLS from the start on that port. Use smtp://, or port 465.'],
  [/ERR_SSL|ETLS/, 'could not agree on TLS. It needs TLS 1.2 or later, and a certificate.'],
  [/EAUTH/, 'needs both a user and a password. Give them in --smtp-url, percent-encoded.'],
  [/EPROTOCOL/, `does not speak SMTP. ${CHECK_ADDRESS}.`],
  [/ECONNRESET|EPIPE|ECONNECTION/, `closed the connection. ${CHECK_ADDRESS}, and look at its log.`],
];

export function isConnectionRefused(error: unknown): boolean {
  return (Object(error) as SmtpError).originalCode === 'ECONNREFUSED';
}

/** Of a server's reply only the codes are kept, since its words can quote the address or the link. */
export function smtpFailureOf(error: unknown, host: string): MailFailure {
  const details: SmtpError = Object(error);
  const [cause, kind] = details.responseCode ? causeInReply(details) : [causeInConnection(error)];
  return new MailFailure(`The mail server ${host} ${cause}`, kind);
}

function causeInConnection(error: unknown): string {
  const { originalCode, timeoutType }: SmtpError = Object(error);
  const codes = [errorCodeOf(error), originalCode, timeoutType].filter(Boolean).join(' ');
  const known = connectionCauses.find(([pattern]) => pattern.test(codes));
  return known?.[1] ?? `failed (${codes || 'no code'}). ${CHECK_ADDRESS}, and look at its log.`;
}

function causeInReply({ command = '', response = '', responseCode = 0 }: SmtpError): [string, FailureKind?] {
  // RFC 3463's status follows the reply code.
  const codes = [responseCode, /^\d{3}[ -]([245]\.\d{1,3}\.\d{1,3})\s/.exec(response)?.[1]].filter(Boolean).join(' ');
  const isLasting = responseCode >= 500;
  if (command === 'STARTTLS')
    return [`would not start TLS (${codes}), so nothing was sent. Turn STARTTLS on there, or use smtps://.`];
  if (responseCode === 530)
    return [
      `wants a sign-in or TLS first (${codes}). Give a user and a password in --smtp-url, and its submission port.`,
    ];
  if (command.startsWith('AUTH') && isLasting)
    return [`refused the user or the password (${codes}). Check them in --smtp-url, where they are percent-encoded.`];
  if (command === 'MAIL FROM' && isLasting)
    return [`refused the sender (${codes}). Set --mail-from to an address that it may send for.`];
  // RFC 5321, 3.8: with 421 the server is closing, whatever the command was.
  if ((command === 'RCPT TO' || command === 'DATA') && responseCode !== 421) {
    const what = command === 'DATA' ? 'the message' : 'the recipient';
    return isLasting
      ? [`refused ${what} (${codes}). Check the address, and that the server relays for Foyer.`, 'refused']
      : [`put off ${what} (${codes}), as for a full mailbox or greylisting. Its log says why.`, 'deferred'];
  }
  return [`${isLasting ? 'turned Foyer away' : 'is not taking mail just now'} (${codes}). Its log says why.`];
}
