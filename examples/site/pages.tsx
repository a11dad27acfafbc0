import type { ComponentChildren } from 'preact';
import { renderToString } from 'preact-render-to-string';

export interface Profile {
  user_id: string;
  name?: string;
  email?: string;
  postal_code?: string;
}

function page(title: string, content: ComponentChildren): string {
  return `<!doctype html>${renderToString(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>{title}</title>
      </head>
      <body style="font-family: system-ui; max-width: 32rem; margin: 3rem auto; padding: 1rem">
        <main>
          <h1>{title}</h1>
          {content}
        </main>
      </body>
    </html>,
  )}`;
}

export function homePage(brandName: string, profile: Profile | undefined): string {
  if (!profile) return page('Sample Shop', <a href="/login">Login with {brandName}</a>);
  return page(
    `Hello, ${profile.name}`,
    <>
      <pre>{JSON.stringify(profile, null, 2)}</pre>
      <a href="/logout">Log out</a>
    </>,
  );
}

export function messagePage(title: string, message: string): string {
  return page(
    title,
    <p>
      {message} <a href="/">Back to the shop</a>
    </p>,
  );
}
