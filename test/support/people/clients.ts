import { seedWith, startProvider } from '../provider.js';

export const spa = { client_id: 'shop-spa', redirect_uri: 'https://spa.example.test/cb' };
export const tool = { client_id: 'shop-tool', redirect_uri: 'http://localhost:53127/cb' };

/** The example seed with a browser and a native client. `settings` go to every client that has a return URL. */
export function seedOfAllKinds(settings = {}, change = undefined) {
  return seedWith((parts) => {
    parts.shop.clients.push(
      { type: 'browser', id: spa.client_id, returnUrls: [spa.redirect_uri], ...settings },
      {
        type: 'native',
        id: tool.client_id,
        returnUrls: ['http://localhost/cb', 'http://127.0.0.1', 'tool://back'],
        ...settings,
      },
    );
    Object.assign(parts.web, settings);
    change?.(parts);
  });
}

/** A provider whose web client has these settings. */
export function startWithWeb(settings, options) {
  return startProvider({ seed: seedWith(({ web }) => Object.assign(web, settings)), ...options });
}

/** What a page with `response_mode=form_post` would post, and where. */
export function postedBy(page) {
  const form = page.dom.querySelector('main form');
  const fields = form.querySelectorAll('input').map(({ attributes }) => [attributes.name, attributes.value]);
  return { to: form.getAttribute('action'), method: form.getAttribute('method'), fields: Object.fromEntries(fields) };
}
