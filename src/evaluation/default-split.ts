import { type Diagnostic, fault, info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { civilDate, describeYears } from '../data/calendar.js';
import type { Dataset } from '../data/dataset.js';
import { measuredDatesIn, measuredRowsIn, type Span } from './periods.js';
import { type Split, type SplitSpec, spansOf } from './splits.js';

/** More years add time and old instruments, and little accuracy. */
const MOST_TRAINING_YEARS = 10;
const FEWEST_ROWS = { daily: { year: 320, month: 10 }, monthly: { year: 12, month: 1 } } as const;

export interface ChosenSplit {
  readonly spec: SplitSpec;
  /** What was chosen. */
  readonly notes: readonly Diagnostic[];
}

/** Nearly complete, and with no month missing. */
function isWholeYear(span: Span): boolean {
  const fewest = FEWEST_ROWS[span.record.resolution];
  if (measuredRowsIn(span).length < fewest.year) return false;
  const counts = new Int32Array(12);
  for (const date of measuredDatesIn([span])) counts[civilDate(date).month - 1]++;
  return counts.every((count) => count >= fewest.month);
}

/** The years that are whole at half or more of the stations that have radiation in them. */
function wholeYears(dataset: Dataset, present: readonly number[]): number[] {
  const whole = present.map((year) => {
    return spansOf(dataset, [year]).filter(isWholeYear).length;
  });
  const most = Math.max(1, ...whole);
  return present.filter((_, index) => whole[index] >= most / 2);
}

/** Fills in the years that a train-test split leaves open: the last whole year tests, and the years before it train. */
export function completeSplit(spec: SplitSpec, dataset: Dataset, present: readonly number[]): ChosenSplit {
  const acrossStations = spec.train_stations ?? spec.test_stations;
  if (spec.kind !== 'train-test' || acrossStations || (spec.train && spec.test)) return { spec, notes: [] };
  const whole = wholeYears(dataset, present);
  if (!spec.train && !spec.test && whole.length < 2) {
    return {
      spec: { name: spec.name, kind: 'blocked-k-fold', years: present, folds: 5 },
      notes: [
        info(
          'short-record',
          'The record has under two whole years, so it is cut into five blocks, and each is tested in turn (blocked-k-fold).',
        ),
      ],
    };
  }
  const unused = (years: readonly number[]): number[] => years.filter((year) => !spec.train?.includes(year));
  const test = spec.test ?? (unused(whole).length > 0 ? unused(whole) : unused(present)).slice(-1);
  const earlier = present.filter((year) => year < test[0]);
  const usable = earlier.length > 0 ? earlier : present.filter((year) => !test.includes(year));
  const train = spec.train ?? usable.slice(-MOST_TRAINING_YEARS);
  if (train.length === 0 || test.length === 0) {
    throw new InputError(
      fault(
        'too-few-years',
        `no year is left to ${test.length === 0 ? 'test' : 'train'} on: the data has ${describeYears(present)}. Name fewer years, or none.`,
      ),
    );
  }
  const notes = spec.test
    ? []
    : [
        info(
          'default-test-year',
          say`Testing on ${test[0]}, the last ${whole.includes(test[0]) ? 'whole ' : ''}year. Choose other years with ${use('test')}.`,
          { values: { test } },
        ),
      ];
  if (!spec.train && usable.length > train.length) {
    notes.push(
      info(
        'limited-training-years',
        say`Training is limited to ${MOST_TRAINING_YEARS} years, ${describeYears(train)}, of ${describeYears(usable)}. Choose other years with ${use('train')}.`,
        { values: { train } },
      ),
    );
  }
  return { spec: { ...spec, train, test }, notes };
}

/** A warning for the stations that are tested mostly on calendar months in which they have no training rows. */
export function unseenSeasonNotes({ kind, acrossStations, folds: [fold] }: Split): Diagnostic[] {
  if (kind !== 'train-test' || acrossStations) return [];
  const monthsOf = (span: Span): Set<number> => new Set(measuredDatesIn([span]).map((date) => civilDate(date).month));
  const ids = fold.train.flatMap((span, at) => {
    const rows = measuredRowsIn(span).length;
    if (rows === 0 || rows >= FEWEST_ROWS[span.record.resolution].year) return [];
    const [trained, tested] = [monthsOf(span), [...monthsOf(fold.test[at])]];
    return tested.filter((month) => !trained.has(month)).length > tested.length / 2 ? [span.record.station.id] : [];
  });
  return ids.length > 0
    ? [
        warning(
          'unseen-seasons',
          `At ${listed(ids)}, the training years lack most of the tested months, so a fit per station must extrapolate to other seasons.`,
          { values: { stations: ids } },
        ),
      ]
    : [];
}
