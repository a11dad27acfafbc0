import type { VNode } from 'preact';
import { useText } from './context.js';

const HEIGHT = 100;

/** A bar for each day. */
export function Chart({ label, days }: { label: string; days: { date: string; count: number }[] }): VNode {
  const text = useText();
  const words = text.console;
  const counts = days.map(({ count }) => count);
  const peak = Math.max(...counts);
  const shortDate = (day: { date: string } | undefined): string => text.format.shortDate(Date.parse(day?.date ?? ''));
  return (
    <figure class="chart">
      <figcaption>
        <span>{label}</span>
        <strong>{text.format.number(counts.reduce((total, count) => total + count, 0))}</strong>
      </figcaption>
      <svg
        viewBox={`0 0 ${days.length} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={words.chartSummary(label, peak)}
      >
        {days.map(({ date, count }, index) => {
          const height = Math.max(2, Math.round((count / (peak || 1)) * HEIGHT));
          return (
            <rect
              key={date}
              class={count ? undefined : 'zero'}
              x={index + 0.12}
              y={HEIGHT - height}
              width={0.76}
              height={height}
            >
              <title>{`${date}: ${count}`}</title>
            </rect>
          );
        })}
      </svg>
      <div class="axis">
        <span>{shortDate(days[0])}</span>
        <span>{words.peak(peak)}</span>
        <span>{shortDate(days.at(-1))}</span>
      </div>
    </figure>
  );
}
