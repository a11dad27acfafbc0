/// <reference types="login-with-amazon-sdk-browser" />
declare const foyer: typeof amazon;

const { clientId = '', state } = document.body.dataset;
const scope: AuthorizeScope = ['profile', 'postal_code'];
foyer.Login.setClientId(clientId);

/** Hands the answer to the shop's server, which checks its state and verifies its token. */
function handOver(answer: { access_token?: string; state?: string; error?: string }): void {
  const form = document.querySelector<HTMLFormElement>('form#token');
  if (form && answer.access_token) {
    form.access_token.value = answer.access_token;
    form.state.value = answer.state ?? '';
    form.submit();
  } else {
    const reason = answer.error === 'access_denied' ? 'The login was cancelled.' : 'The login failed.';
    document.querySelector('#problem')?.replaceChildren(`${reason} You can try again.`);
  }
}

function on(event: string, selector: string, handle: () => void): void {
  document.querySelector(selector)?.addEventListener(event, handle);
}

on('click', '#popup', () => foyer.Login.authorize({ scope, state }, handOver));
on('click', '#implicit', () => foyer.Login.authorize({ scope, state, popup: false }, '/implicit'));
on('submit', '#logout', () => foyer.Login.logout());

if (location.pathname === '/implicit') {
  const answer = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  // The token should not stay in the browser's history.
  history.replaceState(null, '', location.pathname);
  handOver(answer);
}
