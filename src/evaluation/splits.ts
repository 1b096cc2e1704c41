import { fault } from '../common/diagnostics/diagnostic.js';
import { byAudience, say, type Text, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed, suggest } from '../common/wording.js';
import { civilDate, dateOf, describeYears, yearOf } from '../data/calendar.js';
import type { Dataset } from '../data/dataset.js';
import { sampleIndices, seededRandom } from '../numeric/random.js';
import {
  datesOfRows,
  equalPeriods,
  measuredDatesIn,
  measuredRowsIn,
  outside,
  type Period,
  periodsOfYears,
  type Span,
  wholeSpan,
  within,
  yearsOf,
} from './periods.js';

export const SPLIT_KINDS = [
  'train-test',
  'in-sample',
  'blocked-k-fold',
  'leave-one-year-out',
  'rolling-origin',
  'leave-one-station-out',
  'leave-one-month-out',
  'random',
] as const;

export type SplitKind = (typeof SPLIT_KINDS)[number];

/** A split as an experiment states it, with its years written out. Years that are not given are all that have radiation. */
export interface SplitSpec {
  readonly name: string;
  readonly kind: SplitKind;
  readonly train?: readonly number[];
  readonly test?: readonly number[];
  readonly years?: readonly number[];
  readonly train_stations?: readonly string[];
  readonly test_stations?: readonly string[];
  readonly folds?: number;
  readonly min_train_years?: number;
  readonly test_share?: number;
}

export interface Fold {
  readonly name: string;
  readonly train: readonly Span[];
  readonly test: readonly Span[];
}

export interface Split {
  readonly name: string;
  readonly kind: SplitKind;
  /** For people: `trained on 2015-2018, tested on 2019`. */
  readonly description: string;
  /** It tests at other stations than it trains on, so every fit is pooled. */
  readonly acrossStations: boolean;
  /** No row is tested in two of them. */
  readonly folds: readonly Fold[];
  /** For fits that join stations, where `folds` cuts each station at its own dates: the same rows, cut at common dates. */
  readonly pooledFolds?: readonly Fold[];
}

type Cut = Pick<Split, 'description' | 'folds' | 'pooledFolds'>;

const DEFAULT_TEST_SHARE = 0.2;

export function spansOf(dataset: Dataset, years: readonly number[]): Span[] {
  const periods = periodsOfYears(years);
  return dataset.map((record) => ({ record, periods }));
}

export function yearsWithRadiation(dataset: Dataset): number[] {
  const years = dataset.flatMap((record) => yearsOf(measuredDatesIn([wholeSpan(record)])));
  return [...new Set(years)].sort((a, b) => a - b);
}

function refuse(code: string, text: Text): never {
  throw new InputError(fault(code, text));
}

/** Refuses years in which no station has measured radiation. */
export function requireYears(key: string, years: readonly number[], present: readonly number[]): void {
  const lacking = years.filter((year) => !present.includes(year));
  if (lacking.length === 0) return;
  const flag = key === 'train' || key === 'test' ? use(key) : key;
  const named = byAudience({ command: say`${flag} names`, experiment: `${key} names`, page: 'You chose' });
  refuse(
    'years-without-radiation',
    say`${named} ${describeYears(lacking)}, for which the data has no measured radiation. Choose from ${describeYears(present)}.`,
  );
}

function stationsNamed(dataset: Dataset, key: string, ids: readonly string[]): Dataset {
  const known = dataset.map(({ station }) => station.id);
  const stranger = ids.find((id) => !known.includes(id));
  if (stranger !== undefined)
    refuse('unknown-station', `${key} names "${stranger}", which the data lacks. ${suggest(stranger, known)}`);
  return dataset.filter(({ station }) => ids.includes(station.id));
}

function trainTest(spec: SplitSpec, dataset: Dataset, present: readonly number[]): Cut {
  const { train = present, test = present } = spec;
  const named = (key: 'train_stations' | 'test_stations'): Dataset | undefined =>
    spec[key] && stationsNamed(dataset, key, spec[key]);
  const [here, there] = [named('train_stations'), named('test_stations')];
  const trainAt = here ?? dataset.filter((record) => !there?.includes(record));
  const testAt = there ?? dataset.filter((record) => !here?.includes(record));
  if (trainAt.length === 0 || testAt.length === 0) {
    refuse('one-sided-split', 'every station is on one side. Give both train_stations and test_stations.');
  }
  const twice = train.filter((year) => test.includes(year));
  if (twice.length > 0 && trainAt.some((record) => testAt.includes(record))) {
    const inSample = byAudience({
      command: say`, or use ${use('kind', 'in-sample')} to score on the training rows`,
      page: '',
    });
    const where = `${describeYears(twice)}${here ? ' at the same station' : ''}`;
    refuse(
      'overlapping-years',
      say`${byAudience({ command: say`${use('train')} and ${use('test')}`, experiment: 'train and test' })} both hold ${where}. Take it out of one${inSample}.`,
    );
  }
  const at = (records: Dataset): string =>
    here || there
      ? ` at ${listed(
          records.map(({ station }) => station.id),
          4,
        )}`
      : '';
  return {
    description: `trained on ${describeYears(train)}${at(trainAt)}, tested on ${describeYears(test)}${at(testAt)}`,
    folds: [{ name: '1', train: spansOf(trainAt, train), test: spansOf(testAt, test) }],
  };
}

function blocked(count: number, dataset: Dataset, years: readonly number[]): Cut {
  const spans = spansOf(dataset, years);
  const blocksIn = (some: readonly Span[]): Period[] =>
    equalPeriods(datesOfRows(some.map((span) => ({ record: span.record, rows: measuredRowsIn(span) }))), count);
  const foldsFrom = (blocks: readonly (readonly Period[])[]): Fold[] =>
    Array.from({ length: count }, (_, block) => ({
      name: String(block + 1),
      train: spans.flatMap((span, at) => (blocks[at][block] ? [outside(span, blocks[at][block])] : [])),
      test: spans.flatMap((span, at) => (blocks[at][block] ? [within(span, blocks[at][block])] : [])),
    }));
  const [own, common] = [spans.map((span) => blocksIn([span])), blocksIn(spans)];
  const isAlike = own.every((blocks) => blocks.join() === common.join());
  return {
    description: `${count} blocks of ${describeYears(years)}, each tested on a fit to the others`,
    folds: foldsFrom(own),
    pooledFolds: isAlike ? undefined : foldsFrom(spans.map(() => common)),
  };
}

function foldOfPeriods(name: string, dataset: Dataset, train: readonly Period[], test: readonly Period[]): Fold {
  return {
    name,
    train: dataset.map((record) => ({ record, periods: train })),
    test: dataset.map((record) => ({ record, periods: test })),
  };
}

function monthByMonth(dataset: Dataset, years: readonly number[]): Cut {
  const months = [...new Set(measuredDatesIn(spansOf(dataset, years)).map((date) => civilDate(date).month))];
  if (months.length < 2) refuse('too-few-months', 'leave-one-month-out needs two calendar months or more. Add data.');
  const between = (year: number, first: number, next: number): Period => [dateOf(year, first), dateOf(year, next)];
  const folds = months
    .sort((a, b) => a - b)
    .map((month) =>
      foldOfPeriods(
        String(month),
        dataset,
        years.flatMap((year) => [between(year, 1, month), between(year, month + 1, 13)]),
        years.map((year) => between(year, month, month + 1)),
      ),
    );
  return { description: 'each calendar month tested on a fit to the other months', folds };
}

/** All stations are tested on the same dates, so that none trains on the weather of another's test day. */
function randomDates(share: number, dataset: Dataset, years: readonly number[], seed: number): Cut {
  const dates = measuredDatesIn(spansOf(dataset, years));
  if (dates.length < 2) refuse('too-few-dates', 'a random split needs two dates or more. Add data.');
  const count = Math.min(dates.length - 1, Math.max(1, Math.round(share * dates.length)));
  const tested = new Set(sampleIndices(dates.length, count, seededRandom(seed)));
  const [train, test]: [number, number][][] = [[], []];
  dates.forEach((date, at) => {
    const side = tested.has(at) ? test : train;
    const goesOn = at > 0 && tested.has(at - 1) === tested.has(at) && yearOf(dates[at - 1]) === yearOf(date);
    if (goesOn) side[side.length - 1][1] = date + 1;
    else side.push([date, date + 1]);
  });
  const percent = Number((100 * share).toPrecision(3));
  return {
    description: `a random ${percent}% of the dates of ${describeYears(years)} tested on a fit to the others`,
    folds: [foldOfPeriods('1', dataset, train, test)],
  };
}

function yearByYear(dataset: Dataset, tested: readonly number[], trainFor: (year: number) => number[]): Fold[] {
  if (tested.length === 0 || trainFor(tested[0]).length === 0) {
    refuse(
      'too-few-years',
      say`there are too few years for this kind. Add years, or use ${use('kind', 'blocked-k-fold')}.`,
    );
  }
  return tested.map((year) => ({
    name: String(year),
    train: spansOf(dataset, trainFor(year)),
    test: spansOf(dataset, [year]),
  }));
}

function stationByStation(dataset: Dataset, train: readonly number[], test: readonly number[]): Cut {
  if (dataset.length < 2) refuse('too-few-stations', 'leave-one-station-out needs two stations or more. Add stations.');
  const everywhere = spansOf(dataset, train);
  return {
    description: `each station tested on ${describeYears(test)} by a fit to the others on ${describeYears(train)}`,
    folds: dataset.map((record) => ({
      name: record.station.id,
      train: everywhere.filter((span) => span.record !== record),
      test: spansOf([record], test),
    })),
  };
}

function cut(spec: SplitSpec, dataset: Dataset, present: readonly number[], seed: number): Cut {
  const { years = present } = spec;
  switch (spec.kind) {
    case 'train-test':
      return trainTest(spec, dataset, present);
    case 'in-sample': {
      const spans = spansOf(dataset, years);
      return {
        description: `in-sample: fitted and scored on ${describeYears(years)}`,
        folds: [{ name: '1', train: spans, test: spans }],
      };
    }
    case 'blocked-k-fold':
      return blocked(spec.folds ?? 5, dataset, years);
    case 'leave-one-year-out':
      return {
        description: `each year of ${describeYears(years)} tested on a fit to the others`,
        folds: yearByYear(dataset, years, (year) => years.filter((other) => other !== year)),
      };
    case 'rolling-origin': {
      const tested = years.slice(spec.min_train_years ?? 1);
      return {
        description: `each year of ${describeYears(tested)} tested on a fit to the years before it, from ${years[0]}`,
        folds: yearByYear(dataset, tested, (year) => years.filter((other) => other < year)),
      };
    }
    case 'leave-one-station-out':
      return stationByStation(dataset, spec.train ?? years, spec.test ?? years);
    case 'leave-one-month-out':
      return monthByMonth(dataset, years);
    case 'random':
      return randomDates(spec.test_share ?? DEFAULT_TEST_SHARE, dataset, years, seed);
  }
}

/** The folds of a split on this data. `present` are the years with radiation. */
export function makeSplit(spec: SplitSpec, dataset: Dataset, present: readonly number[], seed: number): Split {
  for (const key of ['train', 'test', 'years'] as const) requireYears(key, spec[key] ?? [], present);
  const acrossStations = spec.kind === 'leave-one-station-out' || Boolean(spec.train_stations ?? spec.test_stations);
  return { name: spec.name, kind: spec.kind, acrossStations, ...cut(spec, dataset, present, seed) };
}
