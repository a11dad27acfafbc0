import { renderToString } from 'preact-render-to-string';
import type { ButtonDesign, ButtonSize, ButtonTheme } from '../../../sdk/button-design.js';
import { type Brand, inkOn, readableOn } from './brand.js';

export type ButtonLabel = ButtonDesign['labels'][number];

const LIGHT_FILL = '#ffffff';
const DARK_FILL = '#1b1d21';

export function buttonDesign({ color }: Brand): Omit<ButtonDesign, 'labels'> {
  const outlined = (fill: string): ButtonTheme => ({
    fill,
    border: readableOn(fill, color),
    ink: readableOn(fill, color),
  });
  return {
    icon: 'M14 4h4a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2h-4M3 12h11M10 8l4 4-4 4',
    sizes: {
      small: { height: 32, fontSize: 13 },
      medium: { height: 44, fontSize: 16 },
      large: { height: 56, fontSize: 20 },
    },
    themes: {
      brand: { fill: color, border: color, ink: inkOn(color) },
      light: outlined(LIGHT_FILL),
      dark: outlined(DARK_FILL),
    },
  };
}

/** Widths of bold Helvetica in ems, roughly. An image cannot measure text, so the label is fitted to this estimate. */
const glyphWidths: [RegExp, number][] = [
  [/[\p{M}\p{Cf}]/u, 0],
  [/[ ijlI.,:;'!|]/, 0.28],
  [/[frt()-]/, 0.35],
  [/[mMW@]/, 0.88],
  [/[\p{Lu}w&]/u, 0.72],
  [/[\u2E80-\u{10FFFF}]/u, 1],
];

function widthOf(label: string): number {
  return [...label].reduce((total, glyph) => total + (glyphWidths.find(([kind]) => kind.test(glyph))?.[1] ?? 0.59), 0);
}

export function buttonImage(
  { label, icon, direction }: { label: string; icon: string; direction: 'ltr' | 'rtl' },
  { height, fontSize }: ButtonSize,
  { fill, border, ink }: ButtonTheme,
): string {
  const em = (count: number): number => Math.round(count * fontSize);
  const [padding, iconSize, gap, textWidth] = [em(1.1), em(1.3), em(0.6), em(widthOf(label))];
  const textStart = padding + iconSize + gap;
  const width = textStart + textWidth + padding;
  const isMirrored = direction === 'rtl';
  return renderToString(
    <svg xmlns="http://www.w3.org/2000/svg" width={width} height={height} viewBox={`0 0 ${width} ${height}`} role="img">
      <title>{label}</title>
      <rect x={0.5} y={0.5} width={width - 1} height={height - 1} rx={em(0.55)} fill={fill} stroke={border} />
      <path
        d={icon}
        transform={`${isMirrored ? `matrix(-1 0 0 1 ${width} 0) ` : ''}translate(${padding} ${(height - iconSize) / 2}) scale(${iconSize / 24})`}
        fill="none"
        stroke={ink}
        stroke-width={2}
        stroke-linecap="round"
        stroke-linejoin="round"
      />
      <text
        x={isMirrored ? width - textStart : textStart}
        direction={isMirrored ? direction : undefined}
        y={height / 2 + em(0.35)}
        textLength={textWidth}
        lengthAdjust="spacingAndGlyphs"
        fill={ink}
        font-family="Helvetica,Arial,sans-serif"
        font-size={fontSize}
        font-weight={600}
      >
        {label}
      </text>
    </svg>,
  );
}
