// The one script of every page. It only adds comforts: apart from the popup, all works without it.

const DOUBLE_CLICK_MS = 1500;

function addRevealButton(input: HTMLInputElement): void {
  const button = document.createElement('button');
  const reveal = (revealed: boolean): void => {
    input.type = revealed ? 'text' : 'password';
    button.textContent = (revealed ? input.dataset.hide : input.dataset.show) ?? '';
    // Some languages' words are wider than the room that the style sheet leaves.
    input.style.paddingInlineEnd = `${button.offsetWidth + 8}px`;
  };
  button.type = 'button';
  button.className = 'reveal';
  button.setAttribute('aria-controls', input.id);
  button.addEventListener('click', () => reveal(input.type === 'password'));
  // A browser would offer a text field's value again as a suggestion, and not save it as a password.
  input.form?.addEventListener('submit', () => reveal(false));
  input.after(button);
  reveal(false);
}

/** The second click of a double click would show "this address is taken" for the account that the first one made. */
function ignoreDoubleSubmit(form: HTMLFormElement): void {
  let submittedAt = Number.NEGATIVE_INFINITY;
  form.addEventListener('submit', (event) => {
    if (event.defaultPrevented) return;
    if (event.timeStamp - submittedAt < DOUBLE_CLICK_MS) event.preventDefault();
    else submittedAt = event.timeStamp;
  });
}

function addCopyButton(box: HTMLElement): void {
  if (!navigator.clipboard) return;
  const { copy = '', copied = '' } = box.dataset;
  const button = Object.assign(document.createElement('button'), {
    type: 'button',
    className: 'reveal',
    textContent: copy,
  });
  button.setAttribute('aria-live', 'polite');
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(box.querySelector('code')?.textContent ?? '');
    button.textContent = copied;
  });
  button.addEventListener('blur', () => button.replaceChildren(copy));
  box.append(button);
}

/** "Add Another" without a trip to the server. */
function addInPlace(button: HTMLButtonElement): void {
  button.addEventListener('click', (event) => {
    const last = button.previousElementSibling;
    const input = last?.querySelector('input')?.cloneNode() as HTMLInputElement | undefined;
    if (!last || !input) return;
    event.preventDefault();
    input.value = '';
    input.removeAttribute('aria-invalid');
    input.removeAttribute('aria-describedby');
    input.ariaLabel = input.ariaLabel?.replace(/\d+$/, (number) => String(Number(number) + 1)) ?? null;
    const row = last.cloneNode() as HTMLElement;
    row.append(input);
    button.before(row);
    input.focus();
  });
}

/** Spares the user a long upload that would only be refused. */
function refuseLargeFile(input: HTMLInputElement): void {
  input.form?.addEventListener('submit', (event) => {
    const isTooLarge = (input.files?.[0]?.size ?? 0) > Number(input.dataset.maxBytes);
    input.setCustomValidity(isTooLarge ? (input.dataset.tooLarge ?? '') : '');
    if (!input.reportValidity()) event.preventDefault();
  });
}

function answerOpener({ dataset: { origin, message } }: HTMLElement): void {
  if (origin && message) (window.opener as Window | null)?.postMessage(JSON.parse(message), origin);
}

/** Older browsers lack these methods, and there the user deletes the passkey by hand. */
function signalPasskeys({ dataset: { signal = '' } }: HTMLElement): void {
  const [method, options] = JSON.parse(signal) as [string, object];
  const signals = window.PublicKeyCredential as unknown as
    | Record<string, (options: object) => Promise<void>>
    | undefined;
  signals?.[method]?.(options).catch(() => undefined);
}

/** Cookies and passkeys belong to one origin, so under any other the page leads to itself at the right one. */
function warnOfOtherAddress(link: HTMLAnchorElement): void {
  if (link.origin === location.origin) return;
  const hasBasePath = `${location.pathname}/`.startsWith(link.pathname);
  link.pathname = (hasBasePath ? '' : link.pathname.slice(0, -1)) + location.pathname;
  link.search = location.search;
  link.parentElement?.removeAttribute('hidden');
}

document.querySelectorAll<HTMLAnchorElement>('#other-address a').forEach(warnOfOtherAddress);
document.querySelectorAll<HTMLElement>('[data-signal]').forEach(signalPasskeys);
document.querySelectorAll<HTMLInputElement>('input[type=password]').forEach(addRevealButton);
document.querySelectorAll<HTMLElement>('[data-copy]').forEach(addCopyButton);
document.querySelectorAll<HTMLButtonElement>('button[name=add]').forEach(addInPlace);
document.querySelectorAll<HTMLInputElement>('input[data-max-bytes]').forEach(refuseLargeFile);
document.querySelectorAll('form').forEach(ignoreDoubleSubmit);
document.querySelectorAll<HTMLElement>('#popup-answer').forEach(answerOpener);
document.querySelector<HTMLFormElement>('#posted-answer')?.requestSubmit();
