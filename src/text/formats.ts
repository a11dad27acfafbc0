/** Numbers, dates and lists as one language writes them. Times are in UTC. */
export interface Formats {
  number(count: number): string;
  shortDate(time: number): string;
  date(time: number): string;
  time(time: number): string;
  list(items: string[]): string;
}

const RIGHT_TO_LEFT_LETTER = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u200F]/;

/** Keeps a name, an address or a code in its own direction, and from turning the sentence around it (UAX #9 §2.4). */
export function isolated(text: string, direction: 'ltr' | 'rtl'): string {
  return direction === 'rtl' || RIGHT_TO_LEFT_LETTER.test(text) ? `\u2068${text}\u2069` : text;
}

export function formatsOf(language: string, direction: 'ltr' | 'rtl'): Formats {
  /** A format is slow to make, so it is made once, and only when it is needed. */
  function dateFormat(options: Intl.DateTimeFormatOptions): (time: number) => string {
    let format: Intl.DateTimeFormat | undefined;
    return (time) => {
      // With the day first and 24 hours, English is clear to most of the world.
      format ??= new Intl.DateTimeFormat(language === 'en' ? 'en-GB' : language, { ...options, timeZone: 'UTC' });
      return format.format(time);
    };
  }

  const day = { day: 'numeric', month: 'short' } as const;
  return {
    number: (count) => count.toLocaleString(language),
    shortDate: dateFormat(day),
    date: dateFormat({ ...day, year: 'numeric' }),
    time: dateFormat({ ...day, year: 'numeric', hour: '2-digit', minute: '2-digit', timeZoneName: 'short' }),
    list: (items) => new Intl.ListFormat(language).format(items.map((item) => isolated(item, direction))),
  };
}
