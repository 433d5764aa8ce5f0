// C's `strftime` in the C locale, with GNU's padding flags. A date's UTC fields are the time to show.

const DAY = 86_400_000;
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** What only the host knows; it is asked only if the format needs it. */
export interface Zone {
  timestamp(): number;
  name(): string;
}

const SHORTHANDS: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  n: '\n',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  t: '\t',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

export function dayOfYear(date: Date): number {
  return Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY) + 1;
}

const sinceMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (3 - sinceMonday(date)) * DAY);
const hourOf12 = (date: Date): number => date.getUTCHours() % 12 || 12;

const NUMBERS: Record<string, [value: (date: Date) => number, width: number, padding?: string]> = {
  C: [(date) => Math.floor(date.getUTCFullYear() / 100), 2],
  d: [(date) => date.getUTCDate(), 2],
  e: [(date) => date.getUTCDate(), 2, ' '],
  g: [(date) => thursdayOf(date).getUTCFullYear() % 100, 2],
  G: [(date) => thursdayOf(date).getUTCFullYear(), 1],
  H: [(date) => date.getUTCHours(), 2],
  I: [hourOf12, 2],
  j: [dayOfYear, 3],
  k: [(date) => date.getUTCHours(), 2, ' '],
  l: [hourOf12, 2, ' '],
  m: [(date) => date.getUTCMonth() + 1, 2],
  M: [(date) => date.getUTCMinutes(), 2],
  S: [(date) => date.getUTCSeconds(), 2],
  u: [(date) => sinceMonday(date) + 1, 1],
  U: [(date) => Math.floor((dayOfYear(date) + 6 - date.getUTCDay()) / 7), 2],
  V: [(date) => Math.ceil(dayOfYear(thursdayOf(date)) / 7), 2],
  w: [(date) => date.getUTCDay(), 1],
  W: [(date) => Math.floor((dayOfYear(date) + 6 - sinceMonday(date)) / 7), 2],
  y: [(date) => date.getUTCFullYear() % 100, 2],
  Y: [(date) => date.getUTCFullYear(), 1],
};

const TEXTS: Record<string, (date: Date, zone: Zone) => string> = {
  a: (date) => WEEKDAYS[date.getUTCDay()].slice(0, 3),
  A: (date) => WEEKDAYS[date.getUTCDay()],
  b: (date) => MONTHS[date.getUTCMonth()].slice(0, 3),
  B: (date) => MONTHS[date.getUTCMonth()],
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (date) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
  s: (_, zone) => String(zone.timestamp()),
  z(date, zone) {
    const offset = date.getTime() - zone.timestamp() * 1000;
    return (offset < 0 ? '-' : '+') + strftime('%H%M', new Date(Math.abs(offset)), zone);
  },
  Z: (_, zone) => zone.name(),
  '%': () => '%',
};

const PADDINGS: Record<string, string> = { '-': '', _: ' ', '0': '0' };

export function strftime(format: string, date: Date, zone: Zone): string {
  return format.replace(/%([-_0^]?)[EO]?(.)/g, (whole, flag: string, letter: string) => {
    if (letter in NUMBERS) {
      const [value, width, padding = '0'] = NUMBERS[letter];
      return String(value(date)).padStart(width, PADDINGS[flag] ?? padding);
    }
    const text =
      letter in SHORTHANDS ? strftime(SHORTHANDS[letter], date, zone) : (TEXTS[letter]?.(date, zone) ?? whole);
    return flag === '^' ? text.toUpperCase() : text;
  });
}
