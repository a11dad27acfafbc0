/** The settings of `foyer serve` but `--workers`, in camel case. Each has the same default as its flag. */
export interface ServerOptions {
  port?: number;
  host?: string;
  publicUrl?: string;
  data?: string;
  databaseUrl?: string;
  masterKey?: string;
  seed?: string;
  brandName?: string;
  brandLogo?: string;
  brandLogoDark?: string;
  brandFavicon?: string;
  brandColor?: string;
  brandCss?: string;
  brandAssets?: string;
  termsUrl?: string;
  privacyUrl?: string;
  helpUrl?: string;
  languages?: string | string[];
  defaultLanguage?: string;
  texts?: string;
  idPrefix?: string;
  passwordMinLength?: number;
  signUp?: 'open' | 'closed';
  emailVerification?: 'optional' | 'required';
  passwordLogin?: 'on' | 'off';
  loginUrl?: string;
  logoutUrl?: string;
  accountUrl?: string;
  adminKey?: string;
  adminPort?: number;
  adminHost?: string;
  consoleAccess?: 'members' | 'anyone';
  strictMode?: 'on' | 'off';
  /** `'closed'`, `'open'`, or URLs and hosts with commas between them. */
  selfRegistration?: string;
  /** Seconds, or a time such as `'12h'`. So are the next four. */
  selfRegistrationGrace?: number | string;
  maxAccessTokenLife?: number | string;
  maxRefreshGrace?: number | string;
  maxRefreshIdleLife?: number | string;
  maxRefreshTotalLife?: number | string;
  smtpUrl?: string;
  mailFrom?: string;
  trustProxy?: string;
  tlsCert?: string;
  tlsKey?: string;
  insecureHttp?: 'refuse' | 'allow';
  metricsPort?: number;
  metricsHost?: string;
  auditDays?: number;
  logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
  logFormat?: 'auto' | 'json' | 'text';
}
