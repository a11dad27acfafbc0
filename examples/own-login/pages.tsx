import type { LoginRequest } from 'foyer-login/admin';
import type { ComponentChildren, VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Member } from './members.js';

export const SITE_NAME = 'Larch Library';
export const MAX_NAME_LENGTH = 60;

export interface Links {
  siteUrl: string;
  foyerUrl: string;
  shopUrl: string;
}

function page(title: string, member: Member | undefined, content: ComponentChildren): string {
  return `<!doctype html>${renderToString(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${SITE_NAME}`}</title>
        <link rel="stylesheet" href="/library.css" />
      </head>
      <body>
        <header>
          <a class="brand" href="/">
            <svg viewBox="0 0 24 24" width="28" height="28" aria-hidden="true">
              <path d="M12 1l5 8h-2.5l5 6H16l5 5h-8v3h-2v-3H3l5-5H4.5l5-6H7z" fill="currentColor" />
            </svg>
            {SITE_NAME}
          </a>
          {member && <a href="/settings">Settings</a>}
        </header>
        <main>
          <h1>{title}</h1>
          {content}
        </main>
      </body>
    </html>,
  )}`;
}

function Place({ href, name, children }: { href: string; name: string; children: string }): VNode {
  return (
    <li>
      <a href={href}>{name}</a>
      <p>{children}</p>
    </li>
  );
}

export function homePage({ foyerUrl, shopUrl }: Links, member: Member | undefined): string {
  return page(
    member ? `Hello, ${member.name}` : 'Your library card opens more doors',
    member,
    <>
      <p class="lead">Use your library account to log in to other sites and devices. Your password stays here.</p>
      <ul class="card places">
        <Place href={shopUrl} name="Sample Shop">
          Another company’s site, with a login button.
        </Place>
        <Place href={`${foyerUrl}/code`} name="Connect a TV">
          Enter the code that it shows.
        </Place>
        <Place href={`${foyerUrl}/account`} name="Your Account">
          See what you share, and remove apps.
        </Place>
        <Place href={`${foyerUrl}/console`} name="App Console">
          Add this login to an app of your own.
        </Place>
      </ul>
      {member ? (
        <form method="post" action="/sign-out" class="actions">
          <button type="submit" class="button quiet">
            Sign out
          </button>
        </form>
      ) : (
        <div class="actions">
          <a class="button" href="/sign-in">
            Sign in
          </a>
        </div>
      )}
    </>,
  );
}

interface SignIn {
  login: LoginRequest | undefined;
  email: string | null | undefined;
  failed?: true;
}

/** A form without an action posts to the page's own address, and so keeps its query. */
export function signInPage({ login, email, failed }: SignIn): string {
  return page(
    'Sign in',
    undefined,
    <>
      <p class="lead">
        Use your library account
        {login?.application && [' to continue to ', <strong key="app">{login.application.name}</strong>]}.
      </p>
      <form method="post" class="card">
        {failed && (
          <p role="alert">The address or the password is wrong. After five tries, wait half a minute between them.</p>
        )}
        <label for="email">Email address</label>
        <input id="email" name="email" type="email" autocomplete="username" value={email ?? ''} required />
        <label for="password">Password</label>
        <input id="password" name="password" type="password" autocomplete="current-password" required />
        <div class="actions">
          <button type="submit" class="button">
            Sign in
          </button>
          {login && (
            <button type="submit" class="button quiet" name="cancel" formnovalidate>
              Cancel
            </button>
          )}
        </div>
      </form>
    </>,
  );
}

export function signOutPage(member: Member): string {
  return page(
    'Sign out of the library too?',
    member,
    <>
      <p class="lead">You are still signed in here as {member.email}.</p>
      <form method="post" class="actions">
        <button type="submit" class="button">
          Sign out
        </button>
        <a class="button quiet" href="/">
          Stay signed in
        </a>
      </form>
    </>,
  );
}

export function settingsPage({ foyerUrl }: Links, member: Member, outcome: 'saved' | 'badName' | undefined): string {
  return page(
    'Settings',
    member,
    <>
      <p class="lead">
        Card no. {member.id} · {member.email}
      </p>
      <form method="post" action="/settings" class="card">
        {outcome === 'saved' && <p role="status">Your name is saved.</p>}
        {outcome === 'badName' && <p role="alert">Enter a name of 1 to {MAX_NAME_LENGTH} characters.</p>}
        <label for="name">Name</label>
        <input id="name" name="name" autocomplete="name" value={member.name} maxlength={MAX_NAME_LENGTH} required />
        <div class="actions">
          <button type="submit" class="button">
            Save
          </button>
        </div>
      </form>
      <p>
        <a href={`${foyerUrl}/ap/adam`}>See your connected apps</a>
      </p>
    </>,
  );
}

const problems = {
  over: ['This login is over', 'It has expired, or was answered already. Go back to the app, and start again.'],
  foyerDown: ['Logging in to apps is not working', 'Wait a moment, then reload this page.'],
  foreignForm: ['That form came from another site', 'Nothing was changed. Try again from the library’s own page.'],
  notFound: ['There is no such page', 'Check the address, or start from the front page.'],
} as const;

export function problemPage(problem: keyof typeof problems): string {
  const [title, advice] = problems[problem];
  return page(
    title,
    undefined,
    <>
      <p class="lead">{advice}</p>
      <div class="actions">
        <a class="button" href="/">
          Go to the front page
        </a>
      </div>
    </>,
  );
}
