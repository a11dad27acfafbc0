import { type Colord, colord, extend, type Plugin } from 'colord';
import a11y from 'colord/plugins/a11y';
import names from 'colord/plugins/names';

// The package's types describe its CommonJS build, where each plugin sits under `default`.
extend([a11y, names] as unknown as Plugin[]);

export interface Image {
  type: string;
  bytes: Buffer;
}

export interface Brand {
  name: string;
  /** As `#rrggbb`. */
  color: string;
  logo: Image | undefined;
  darkLogo: Image | undefined;
  favicon: Image | undefined;
  /** The operator's own style sheet, and by their paths the fonts and images that it names. */
  styles: string | undefined;
  files: Map<string, Image>;
  links: Record<'terms' | 'privacy' | 'help', string | undefined>;
}

/** The backgrounds in `styles/tokens.css` on which coloured text is hardest to read. */
const DARKEST_LIGHT_SURFACE = '#efeeea';
const LIGHTEST_DARK_SURFACE = '#26292e';
/** WCAG 2.2 level AA for text, with a margin for rounding. */
const MIN_CONTRAST = 4.6;

/** Takes any opaque CSS colour, and hex without its `#`, which shells and env files tend to eat. */
export function parseColor(typed: string): string | undefined {
  const text = typed.trim();
  const color = colord(/^([0-9a-f]{3}){1,2}$/i.test(text) ? `#${text}` : text);
  return color.isValid() && color.alpha() === 1 ? color.toHex() : undefined;
}

/** Black or white, whichever reads better on the colour. */
export function inkOn(color: string): string {
  return colord(color).contrast('#ffffff') >= colord(color).contrast('#000000') ? '#ffffff' : '#000000';
}

/** The nearest shade of the colour that can be read on a surface. */
export function readableOn(surface: string, color: string): string {
  const step = (shade: Colord): Colord => (colord(surface).isDark() ? shade.lighten(0.02) : shade.darken(0.02));
  let shade = colord(color);
  while (shade.contrast(surface) < MIN_CONTRAST) shade = step(shade);
  return shade.toHex();
}

/** Whatever colour the operator picks, text in it and on it stays readable in both themes. */
export function brandStyles({ color }: Brand): string {
  const theme = (fill: string, surface: string): string =>
    `:root{--brand:${fill};--on-brand:${inkOn(fill)};--link:${readableOn(surface, color)}}`;
  const vanishesInDark = colord(color).contrast(LIGHTEST_DARK_SURFACE) < 1.5;
  const darkFill = vanishesInDark ? readableOn(LIGHTEST_DARK_SURFACE, color) : color;
  return `${theme(color, DARKEST_LIGHT_SURFACE)}@media (prefers-color-scheme:dark){${theme(darkFill, LIGHTEST_DARK_SURFACE)}}`;
}

/** An arched doorway on a 32-unit square. */
const DOORWAY_PATH = 'M9 25V14a7 7 0 0 1 14 0v11h-4V14a3 3 0 0 0-6 0v11z';

export function defaultLogo({ color }: Brand): Image {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32" viewBox="0 0 32 32">' +
    `<rect width="32" height="32" rx="8" fill="${color}"/><path d="${DOORWAY_PATH}" fill="${inkOn(color)}"/></svg>`;
  return { type: 'image/svg+xml', bytes: Buffer.from(svg) };
}
