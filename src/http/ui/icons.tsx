import type { VNode } from 'preact';

const paths = {
  alert: 'M12 3.5 2.5 20h19zM12 10v4.5M12 17.4v.1',
  back: 'm14 6-6 6 6 6',
  forward: 'm10 6 6 6-6 6',
  code: 'm8 7-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  mail: 'M3 5.5h18v13H3zM3.5 6.5 12 13l8.5-6.5',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  external: 'M14 5h5v5M19 5l-8 8M18 14v5H5V6h5',
  globe: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18',
  info: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5.5M12 7.7v.1',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M11.3 12.3 20 3.6M16.5 7l3 3',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 20.5a7.5 6 0 0 1 15 0',
  place: 'M12 21s7-6 7-11a7 7 0 0 0-14 0c0 5 7 11 7 11M12 7.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5',
  screen: 'M3 5h18v12H3zM8 21h8',
} as const;

export type IconName = keyof typeof paths;

/** Mirrored on a page that reads from the right. */
const pointing: IconName[] = ['back', 'forward', 'external'];

/** Always beside words that say the same, so screen readers skip it. */
export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={pointing.includes(name) ? 'icon pointing' : 'icon'} viewBox="0 0 24 24" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
