import { type Answer, failure } from './answer.js';
import { providerUrl } from './settings.js';

const WIDTH = 480;
const HEIGHT = 760;
const CLOSED_CHECK_MS = 200;

let current: Window | null = null;

/** Brings the login window to the front, if there is one. */
export function focusPopup(): boolean {
  if (!current || current.closed) return false;
  current.focus();
  return true;
}

/** Opens the window at once, while the click still counts, and loads `url` into it when that is ready. */
export function answerFromPopup(url: Promise<string>, state: string): Promise<Answer> {
  const left = screenX + (outerWidth - WIDTH) / 2;
  const top = screenY + (outerHeight - HEIGHT) / 2;
  const popup = window.open('', '_blank', `popup,width=${WIDTH},height=${HEIGHT},left=${left},top=${top}`);
  if (!popup) {
    return Promise.resolve(
      failure('access_denied', 'The browser blocked the login popup. Call authorize from a click.'),
    );
  }
  current = popup;

  return new Promise((resolve) => {
    const finish = (answer: Answer): void => {
      clearInterval(closedCheck);
      removeEventListener('message', onMessage);
      popup.close();
      resolve(answer);
    };
    const onMessage = ({ origin, source, data }: MessageEvent<(Answer & { iss?: string }) | null>): void => {
      if (origin !== new URL(providerUrl).origin || source !== popup || data?.state !== state) return;
      const { state: _state, iss: _iss, ...answer } = data;
      finish(answer);
    };
    const closedCheck = setInterval(() => {
      if (popup.closed) finish(failure('access_denied', 'The login popup was closed.'));
    }, CLOSED_CHECK_MS);
    addEventListener('message', onMessage);
    url.then((ready) => popup.closed || popup.location.replace(ready));
  });
}
