// The one script of every page. It only adds comforts: apart from the popup, all works without it.

const DOUBLE_CLICK_MS = 1500;

function addRevealButton(input: HTMLInputElement): void {
  const button = document.createElement('button');
  const reveal = (revealed: boolean): void => {
    input.type = revealed ? 'text' : 'password';
    button.textContent = (revealed ? input.dataset.hide : input.dataset.show) ?? '';
  };
  button.type = 'button';
  button.className = 'reveal';
  button.setAttribute('aria-controls', input.id);
  button.addEventListener('click', () => reveal(input.type === 'password'));
  // A browser would offer a text field's value again as a suggestion, and not save it as a password.
  input.form?.addEventListener('submit', () => reveal(false));
  reveal(false);
  input.after(button);
}

/** The second click of a double click would show "this address is taken" for the account that the first one made. */
function ignoreDoubleSubmit(form: HTMLFormElement): void {
  let submittedAt = Number.NEGATIVE_INFINITY;
  form.addEventListener('submit', (event) => {
    if (event.timeStamp - submittedAt < DOUBLE_CLICK_MS) event.preventDefault();
    else submittedAt = event.timeStamp;
  });
}

function answerOpener({ dataset: { origin, message } }: HTMLElement): void {
  if (origin && message) (window.opener as Window | null)?.postMessage(JSON.parse(message), origin);
}

document.querySelectorAll<HTMLInputElement>('input[type=password]').forEach(addRevealButton);
document.querySelectorAll('form').forEach(ignoreDoubleSubmit);
document.querySelectorAll<HTMLElement>('#popup-answer').forEach(answerOpener);
