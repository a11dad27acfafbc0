import type { Session } from '../../store/accounts/sessions.js';
import type { Catalogue } from '../../text/catalogue.js';
import type { Visit } from './visit.js';

/** Each with a name such as "Firefox on Linux". */
export async function withBrowserNames({ text }: Visit, sessions: Session[]): Promise<(Session & { name: string })[]> {
  const { default: Bowser } = await import('bowser');
  return sessions.map((session) => {
    const { browser, os } = Bowser.parse(session.userAgent || 'unknown');
    return { ...session, name: nameOf(text, browser.name, os.name) };
  });
}

function nameOf({ account }: Catalogue, browser: string | undefined, system: string | undefined): string {
  if (!system) return browser || account.unknownBrowser;
  return browser ? account.browserName({ browser, system }) : account.unknownBrowserOn({ system });
}
