import type { InputError } from '../../common/errors.js';
import { civilDate, isoDate } from '../../data/calendar.js';
import { refusal } from '../messages.js';
import { type DateOrder, parseDay, possibleOrders } from './dates.js';

const ORDER_WORDS: Readonly<Record<DateOrder, string>> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

export function describeOrder(order: DateOrder): string {
  return ORDER_WORDS[order];
}

function isMonthlyStep(from: number, to: number): boolean {
  const gap = Math.abs(to - from);
  const isEdge = (shift: number): boolean => civilDate(from + shift).day === 1 && civilDate(to + shift).day === 1;
  return gap >= 28 && gap <= 31 && (isEdge(0) || isEdge(1));
}

function isSameDayOfNextMonth(from: number, to: number): boolean {
  return Math.abs(to - from) >= 28 && Math.abs(to - from) <= 31 && civilDate(from).day === civilDate(to).day;
}

/** The share of steps that are one day, or else one month. Twelve rows are months only where they lie on its edge. */
function regularity(dates: readonly number[]): number {
  const share = (isRegular: (from: number, to: number) => boolean): number =>
    dates.filter((date, at) => at > 0 && isRegular(dates[at - 1], date)).length / Math.max(1, dates.length - 1);
  return Math.max(
    share((from, to) => Math.abs(to - from) === 1),
    share(isMonthlyStep),
    dates.length > 12 ? share(isSameDayOfNextMonth) : 0,
  );
}

/** The order that these dates, in the sequence of their rows, allow or make regular; undefined where several do. */
export function settleOrder(texts: readonly string[], mayGuessBySpacing: boolean): DateOrder | undefined {
  const readings = possibleOrders(texts[0]).map((order) => {
    const dates = texts.map((text) => parseDay(text, order)?.date ?? Number.NaN);
    return { order, dates, faults: dates.filter(Number.isNaN).length };
  });
  const fewest = Math.min(...readings.map(({ faults }) => faults));
  const valid = readings.filter(({ faults }) => faults === fewest);
  if (valid.length === 1) return valid[0].order;
  if (!mayGuessBySpacing) return undefined;
  if (fewest > 0 || valid.every(({ dates }) => dates.every((date, at) => date === valid[0].dates[at])))
    return valid[0].order;
  const [best, next] = valid
    .map(({ order, dates }) => ({ order, score: regularity(dates) }))
    .sort((a, b) => b.score - a.score);
  return best.score >= 0.5 && best.score > next.score + 0.02 ? best.order : undefined;
}

export function unsettled(file: string, text: string): InputError {
  const readings = possibleOrders(text)
    .map((order) => ({ order, date: parseDay(text, order)?.date ?? Number.NaN }))
    .filter(({ date }) => !Number.isNaN(date));
  const dates = readings.map(({ order, date }) => `${isoDate(date)} (${describeOrder(order)})`);
  return refusal(
    'ambiguous-dates',
    `${file}: dates such as ${text} can be read in more than one way: ${dates.join(' or ')}.`,
    readings.map(({ order }) => [{ option: 'date_order', value: order }]),
  );
}
