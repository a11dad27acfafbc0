import { openAs, pat } from './flows.js';

/** The Settings tab of the example seed's shop, for its member. */
export async function openShop(provider) {
  return (await openAs(provider, pat, '/console')).follow('Acme Shop');
}

export const factsOf = (page, label) =>
  page.dom
    .querySelectorAll('.facts > div')
    .filter((fact) => fact.querySelector('dt').text === label)
    .map((fact) => fact.querySelector('dd').structuredText);

export const problemsOf = (page) => page.dom.querySelectorAll('.problem').map((problem) => problem.text);
