import {
  browserSupportsWebAuthn,
  browserSupportsWebAuthnAutofill,
  startAuthentication,
  startRegistration,
} from '@simplewebauthn/browser';

function enable(box: HTMLElement, form: HTMLFormElement): void {
  const { passkey: ceremony, options = '', cancelled = '', exists = '' } = box.dataset;
  const optionsJSON = JSON.parse(options);

  function send(credential: object): void {
    form.credential.value = JSON.stringify(credential);
    if (form.keep) form.keep.value = document.querySelector<HTMLInputElement>('[name=remember]')?.checked ? 'on' : '';
    form.submit();
  }

  /** Lists the passkeys among the address field's suggestions. It fails, harmlessly, when the button takes over. */
  async function offerInAutofill(): Promise<void> {
    if (ceremony !== 'sign-in' || !(await browserSupportsWebAuthnAutofill())) return;
    await startAuthentication({ optionsJSON, useBrowserAutofill: true }).then(send, () => undefined);
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const answer: Promise<object> =
      ceremony === 'add' ? startRegistration({ optionsJSON }) : startAuthentication({ optionsJSON });
    answer.then(send, (error: Error) => {
      form.querySelector('[role=alert]')?.replaceChildren(error.name === 'InvalidStateError' ? exists : cancelled);
      offerInAutofill();
    });
  });
  box.hidden = false;
  document.querySelector('[data-without-passkeys]')?.remove();
  offerInAutofill();
}

const box = document.querySelector<HTMLElement>('[data-passkey]');
const form = box?.querySelector('form');
const isAtOtherAddress = document.querySelector('#other-address:not([hidden])') !== null;
if (box && form && !isAtOtherAddress && browserSupportsWebAuthn()) enable(box, form);
