import { InputError } from '../../common/errors';
import { refuseCell, type Cell } from './numbers';

const DAY = 86_400;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(?:${MONTHS.join('|')})[a-z]*\\.?`;

/** Such as 2024-03-01, 1/3/24, 01.03.2024, 1-Mar-2024, 01MAR2024 or March 1, 2024. */
const DATE = [
  '\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?',
  '\\d\\d?[-/.]\\d\\d?[-/.](?:\\d{4}|\\d\\d)',
  `\\d\\d?[-/. ]*${MONTH}[-/, ]*(?:\\d{4}|\\d\\d)`,
  `${MONTH} \\d\\d?,? \\d{4}`,
].join('|');
const CLOCK = '(?<hours>\\d+):(?<minutes>[0-5]\\d)(?::(?<seconds>[0-5]\\d(?:[.,]\\d+)?))?(?: ?(?<half>[ap])\\.?m\\.?)?';
const ZONE = '(?: ?(?:z|utc|gmt))?(?: ?(?<zoneHours>[-+]\\d\\d):?(?<zoneMinutes>\\d\\d)?)?';
const MOMENT = new RegExp(`^(?<date>${DATE})?(?:(?:^|t|,? +)${CLOCK}${ZONE})?$`, 'i');

/** The orders in which a date may give its parts, each with the places of the year, the month and the day. */
const ORDERS = { 'day/month/year': [2, 1, 0], 'month/day/year': [2, 0, 1], 'year/month/day': [0, 1, 2] };
type Order = keyof typeof ORDERS;

interface Moment {
  /** The three parts of its date, as they are written. */
  date?: string[];
  /** From midnight, in UTC if it names a zone. */
  seconds: number;
}

/** Whether it is a date, a clock time, or both. */
export const isMoment = (text: string): boolean => text !== '' && MOMENT.test(text);
export const isBareDate = (text: string): boolean => isMoment(text) && !text.includes(':');
export const isBareClock = (text: string): boolean => isMoment(text) && !MOMENT.exec(text)!.groups!.date;

function momentOf(cell: Cell): Moment {
  if (!isMoment(cell.text)) refuseCell(cell, 'time', 'is not a date or a clock time, as the others are');
  const {
    date,
    hours = '0',
    minutes = 0,
    seconds = '0',
    half,
    zoneHours = '0',
    zoneMinutes = 0,
  } = MOMENT.exec(cell.text)!.groups!;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  if (date && hour > 24) refuseCell(cell, 'time', 'has more than 24 hours');
  const zone = 60 * Number(zoneHours) + (zoneHours.startsWith('-') ? -1 : 1) * Number(zoneMinutes);
  return {
    date: date?.match(/\d+|[a-z]+/gi) ?? undefined,
    seconds: 60 * (60 * hour + Number(minutes) - zone) + Number(seconds.replace(',', '.')),
  };
}

/** In seconds from 1970, or NaN if there is no such day. A date that shows its own order keeps that. */
function midnightOf(parts: string[], order: Order): number {
  const named = parts.findIndex((part) => /\D/.test(part));
  const own: Order =
    parts[0].length === 4 && named < 0 ? 'year/month/day' : (['month/day/year', 'day/month/year'] as const)[named];
  const [year, month, day] = ORDERS[own ?? order].map((i) =>
    i === named ? MONTHS.indexOf(parts[i].slice(0, 3).toLowerCase()) + 1 : Number(parts[i]),
  );
  const date = new Date(Date.UTC(year >= 100 ? year : year + (year < 69 ? 2000 : 1900), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : NaN;
}

function ordersFor(cells: Cell[], dates: string[][], heading: string): Order[] {
  if (/dd?\W?mm?\W?yy/i.test(heading)) return ['day/month/year'];
  if (/mm?\W?dd?\W?yy/i.test(heading)) return ['month/day/year'];
  // Were it the year that stands last, it would hardly change.
  const mayLeadWithYear =
    dates.every((date) => date.join('').length === 6) && dates.some((date) => date[2] !== dates[0][2]);
  const hasPoints = /^\d+\.\d+\./.test(cells[0].text);
  return (Object.keys(ORDERS) as Order[]).filter((_, i) => [true, !hasPoints, mayLeadWithYear][i]);
}

function sinceFirstDate(cells: Cell[], moments: Moment[], heading: string): number[] {
  const dates = moments.map(({ date }, i) => date ?? refuseCell(cells[i], 'time', 'has no date, as the others have'));
  const all = ordersFor(cells, dates, heading).map((order) => {
    const first = midnightOf(dates[0], order);
    const times = moments.map(({ seconds }, i) => midnightOf(dates[i], order) - first + (seconds - moments[0].seconds));
    return { order, times };
  });
  const possible = all.filter(({ times }) => !times.some(Number.isNaN));
  if (possible.length === 0)
    refuseCell(
      cells[Math.max(...all.map(({ times }) => times.findIndex(Number.isNaN)))],
      'date',
      'is no day of the calendar',
    );
  const [chosen = possible[0], ...rivals] = possible.filter(({ times }) =>
    times.every((time, i) => !(time < times[i - 1])),
  );
  for (const { order, times } of rivals) {
    const differing = cells[times.findIndex((time, i) => time !== chosen.times[i])];
    if (differing)
      throw new InputError(
        `${differing.place}: "${differing.text}" may be ${chosen.order} or ${order}. Write dates as 2024-03-01, or put dd/mm/yyyy or mm/dd/yyyy in the heading of the column`,
      );
  }
  return chosen.times;
}

/** A clock that goes back by more than half a day has passed midnight. */
function sinceFirstClock(moments: Moment[], heading: string): number[] {
  const unit = /(?<!h:)\b(mm|min):(ss|sec)/i.test(heading) ? 1 / 60 : 1;
  let days = 0;
  return moments.map(({ seconds }, i) => {
    const before = moments[i - 1]?.seconds;
    if (unit === 1 && before <= DAY && before - seconds > DAY / 2) days++;
    return unit * (seconds - moments[0].seconds) + days * DAY;
  });
}

/** Dates or clock times, as seconds from the first. The `heading` of their column may show their form. */
export function readMoments(cells: Cell[], heading: string): number[] {
  const moments = cells.map(momentOf);
  return moments.some(({ date }) => date) ? sinceFirstDate(cells, moments, heading) : sinceFirstClock(moments, heading);
}
