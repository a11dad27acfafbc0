import { openShop } from '../support/people/console.js';
import { DAY, form } from '../support/people/flows.js';

export async function lookUp(provider, user_id) {
  const tab = await (await openShop(provider)).follow('Links');
  return tab.visitor.open(`${tab.url}?${form({ user_id })}`);
}

export async function sweepAfter(provider, days) {
  provider.advance(days * DAY);
  await provider.server.background.sweep.run();
}

export const shownTime = (time) =>
  `${new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' })} UTC`;
