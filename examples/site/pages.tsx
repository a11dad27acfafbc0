// Against code injection: TSX escapes every value, so whatever is in a profile or a URL stays text.
import { type ComponentChildren, h, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Session } from './sessions.js';

export const existingCustomer = {
  name: 'Regular Customer',
  email: 'regular@example.test',
  password: 'shop-password',
} as const;

export interface Site {
  providerUrl: string;
  clientId: string;
  brandName: string;
}

interface Props {
  site: Site;
  session: Session;
  returnTo: string;
  problem: string | undefined;
}

function Form({ action, props, children }: { action: string; props: Props; children?: ComponentChildren }): VNode {
  return (
    <form id={action} method="post" action={`/${action}?${new URLSearchParams({ returnTo: props.returnTo })}`}>
      <input type="hidden" name="state" value={props.session.state} />
      {children}
    </form>
  );
}

function TokenForm(props: Props): VNode {
  return (
    <Form action="token" props={props}>
      <input type="hidden" name="access_token" />
      <p id="problem" role="alert" />
    </Form>
  );
}

function LoginChoices(props: Props): VNode {
  const { providerUrl, brandName } = props.site;
  return (
    <>
      <section class="card">
        <h2>By redirect</h2>
        <p>Comes back to this page. It needs no JavaScript.</p>
        <a id="redirect" href={`/login?${new URLSearchParams({ returnTo: props.returnTo })}`}>
          <img src={`${providerUrl}/sdk/buttons/brand-medium.svg`} alt={`Login with ${brandName}`} height="44" />
        </a>
      </section>
      <section class="card">
        <h2>In a popup</h2>
        <p>The browser SDK gets a token, and the shop verifies it.</p>
        {h('foyer-login-button', { id: 'popup', theme: 'light' })}
      </section>
      <section class="card">
        <h2>With the implicit grant</h2>
        <p>The older way: the token comes back in the address.</p>
        {h('foyer-login-button', { id: 'implicit', theme: 'dark' })}
      </section>
      <TokenForm {...props} />
      <p class="note">
        To see an existing shop account joined, create an account with {existingCustomer.email} while you log in. Its
        shop password is <code>{existingCustomer.password}</code>.
      </p>
    </>
  );
}

function Visitor(props: Props): VNode {
  const { account, login } = props.session;
  if (!account || !login) return <LoginChoices {...props} />;
  const { userId, name, email, postalCode } = login.profile;
  const rows = {
    Name: name,
    'Email address': email,
    'Postal code': postalCode,
    'User id': userId,
    'Shop account': `No. ${account.number}`,
  };
  return (
    <section class="card">
      <h2>Your profile</h2>
      <dl>
        {Object.entries(rows).map(
          ([label, value]) => value && [<dt key="label">{label}</dt>, <dd key="value">{value}</dd>],
        )}
      </dl>
      <Form action="logout" props={props}>
        <button type="submit">Log out</button>
      </Form>
    </section>
  );
}

function LinkAccount(props: Props): VNode {
  const email = props.session.login?.profile.email;
  if (!email || props.session.account) return <p>There is no account to join.</p>;
  return (
    <section class="card">
      <p>The shop already has an account for {email}. Enter its password once to show that it is yours.</p>
      <Form action="link" props={props}>
        {props.problem && (
          <p role="alert">That is not the shop password. After five tries, wait half a minute between them.</p>
        )}
        <label for="password">Shop password</label>
        <input id="password" name="password" type="password" autocomplete="current-password" required />
        <button type="submit">Join accounts</button>
        <a href="/">Cancel</a>
      </Form>
    </section>
  );
}

function Failure({ problem }: Props): VNode {
  return (
    <p role="alert">
      {problem === 'access_denied' ? 'You cancelled the login.' : `The login failed (${problem}).`}{' '}
      <a href="/">Try again</a>
    </p>
  );
}

const pages = {
  home: ['Welcome to the Sample Shop', Visitor],
  kettle: ['The copper kettle', Visitor],
  privacy: ['Privacy notice', () => <p>This sample keeps your profile in memory, and forgets it when it stops.</p>],
  implicit: ['Log in', LoginChoices],
  link: ['Join your shop account', LinkAccount],
  failed: ['You are not logged in', Failure],
} satisfies Record<string, [string, (props: Props) => VNode]>;

export type PageName = keyof typeof pages;

export function renderPage(name: PageName, props: Props): string {
  const [heading, Content] = pages[name];
  const { account } = props.session;
  const title = name === 'home' && account ? `Hello, ${account.name}` : heading;
  return `<!doctype html>${renderToString(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href="/site.css" />
        <script defer src={`${props.site.providerUrl}/sdk/login1.js`} />
        <script defer src="/site.js" />
      </head>
      <body data-client-id={props.site.clientId} data-state={props.session.state}>
        <nav>
          <a href="/">Sample Shop</a>
          <a href="/kettle">Kettle</a>
          <a href="/privacy">Privacy</a>
        </nav>
        <main>
          <h1>{title}</h1>
          <Content {...props} />
        </main>
      </body>
    </html>,
  )}`;
}
