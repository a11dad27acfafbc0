import { providerUrl } from './settings.js';

type Area = 'sessionStorage' | 'localStorage';

/** Stands in where the browser refuses storage, for as long as the page lasts. */
const fallback = new Map<string, string>();

function keyOf(name: string): string {
  return `foyer ${providerUrl} ${name}`;
}

export function load<Value>(name: string, area: Area = 'sessionStorage'): Value | null {
  const key = keyOf(name);
  try {
    return JSON.parse(fallback.get(key) ?? window[area].getItem(key) ?? 'null') as Value | null;
  } catch {
    return null;
  }
}

/** Null removes the value. */
export function save(name: string, value: unknown, area: Area = 'sessionStorage'): void {
  const key = keyOf(name);
  fallback.delete(key);
  try {
    if (value === null) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
  } catch {
    fallback.set(key, JSON.stringify(value));
  }
}
