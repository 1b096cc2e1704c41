import { describe, expect, it } from 'vitest';
import { candidatesFor } from '../../src/applying/choose-fill-models.js';
import { allDates, periodBetween } from '../../src/applying/dates-to-fill.js';
import { Filling } from '../../src/applying/filling.js';
import { inSeenSeason, trainingCoverage, withinCoverage } from '../../src/applying/training-coverage.js';
import { trainingGroups } from '../../src/applying/training-groups.js';
import { measuredRowsIn, wholeSpan } from '../../src/evaluation/periods.js';
import { COMPUTED_PROVIDERS } from '../../src/features/providers.js';
import { Registry } from '../../src/models/registry.js';
import { date, makeRecord } from '../support/records.js';
import { blank, network, region, without } from '../support/simulated.js';

const [station] = network({ stations: 1, firstYear: 2018 });
const groupsOf = (records, hasPrior = true) =>
  trainingGroups(
    records.map((record) => new Filling(record, record, [-Infinity, Infinity])),
    hasPrior,
  );
const keeping = (record, count) => blank(record, 'radiation', (row) => row >= count);

describe('the candidates', () => {
  const candidatesOf = (records, providers = []) =>
    candidatesFor(groupsOf(records)[0], { registry: new Registry(), providers });
  const fittedSets = (record) =>
    candidatesOf([record]).flatMap(({ entry }) => (entry.label === 'auto' ? [entry.inputs.join(' ')] : []));
  /** A hundred gaps, of which the first lack these variables. */
  const withGaps = (lacking) =>
    Object.entries(lacking).reduce(
      (record, [name, [from, to]]) => blank(record, name, (row) => row >= from && row < to),
      blank(without(station, 'tmin', 'rain', 'cloud'), 'radiation', (row) => row < 100),
    );

  it('give each common set of inputs a fit, down to a single variable', () => {
    expect(fittedSets(withGaps({ rh: [0, 30], sunshine: [0, 10] }))).toEqual([
      'sunshine tmax rh',
      'sunshine tmax',
      'tmax',
    ]);
  });

  it('let rare sets with the same best variable share the fit on what they all have', () => {
    expect(fittedSets(withGaps({ rh: [0, 9], tmax: [9, 12] }))).toEqual(['sunshine tmax rh', 'sunshine']);
  });

  it('put the pretrained model after the fits, unless the gaps have an instrument that the fits could not learn', () => {
    const tiersOf = (record) => candidatesOf([record]).map(({ entry, tier }) => `${entry.label} ${tier}`);
    expect(tiersOf(withGaps({}))).toEqual(['auto 0', 'world 1', 'climatology 2']);
    expect(tiersOf(withGaps({ sunshine: [100, 9999] }))).toEqual(['auto 0', 'world 0', 'climatology 2']);
    expect(tiersOf(withGaps({ sunshine: [0, 100], tmax: [0, 100], rh: [0, 100] }))).toEqual([
      'world 3',
      'climatology 2',
    ]);
  });

  it("learn from other stations where enough rows show what they mean, and else take those stations' sky", () => {
    const [own, other] = region(2);
    const usersOf = (count) =>
      candidatesOf([keeping(own, count), other], COMPUTED_PROVIDERS).flatMap(({ entry, providers }) =>
        providers.length > 0 ? [entry.label] : [],
      );
    expect([usersOf(200), usersOf(59)]).toEqual([['auto'], ['nearby']]);
  });
});

describe('the training rows', () => {
  const stations = region(5);
  const teachers = (records, hasPrior) =>
    groupsOf(records, hasPrior)[0].whole.spans.map(({ record }) => record.station.id);
  const [ids, others] = [stations.map(({ station }) => station.id), stations.slice(1)];

  it('are those of the station from half a year on, or from a month for a model without a prior', () => {
    expect(
      [
        [180, true],
        [179, true],
        [30, false],
        [29, false],
      ].map(([count, hasPrior]) => teachers([keeping(stations[0], count), ...others], hasPrior).length),
    ).toEqual([1, 5, 1, 5]);
  });

  it('come from no station that is far away, or has under 300 days', () => {
    const far = { ...others[0], station: { ...others[0].station, latitude: 50 } };
    expect(teachers([keeping(stations[0], 0), far, keeping(others[1], 299), keeping(others[2], 300)], true)).toEqual([
      ids[3],
    ]);
  });

  it('are validated on every third station, or else on their last quarter', () => {
    const [many, one] = [others, others.slice(0, 1)].map((own) => groupsOf([keeping(stations[0], 0), ...own])[0]);
    expect([
      many.heldOut.map(({ record }) => record.station.id),
      many.kept.spans.length,
      many.hasErrorsLikeGaps,
    ]).toEqual([[ids[2]], 3, true]);
    expect([Math.round(measuredRowsIn(one.heldOut[0]).length / 10), one.hasErrorsLikeGaps]).toEqual([18, false]);
  });

  it.each([
    [2, 7],
    [30, 30],
    [400, 46],
  ])('for a gap of %d days lose a fifth, in stretches of %d', (gap, length) => {
    const [{ heldOut, kept, validatedOn }] = groupsOf([blank(station, 'radiation', (row) => row < gap)]);
    const [out, left] = [heldOut[0], kept.spans[0]].map((span) => measuredRowsIn(span).length);
    expect([validatedOn, out + left]).toEqual([`held-out stretches of ${length} days`, 1096 - gap]);
    expect(Math.abs(out / (out + left) - 0.2)).toBeLessThan(0.05);
  });

  it('are held out in stretches as long as each gap, and not as all gaps together', () => {
    expect(groupsOf([blank(station, 'radiation', (row) => row % 100 < 10)])[0].heldOutRows).toBe(10);
  });

  it('cover the months beside their own, and a quarter more than the range of their inputs', () => {
    const ones = new Array(10).fill(1);
    const coverage = trainingCoverage(
      [wholeSpan(makeRecord({ radiation: ones, tmax: [10, 30, ...ones.slice(2).fill(20)] }))],
      ['tmax'],
    );
    expect(coverage).toMatchObject({ rows: 10, months: [1, 2, 12], ranges: { tmax: [10, 30] } });
    const later = makeRecord({ tmax: [4.9, 5, 35, 35.1, 20] }, { start: '2021-02-25' });
    expect([0, 1, 2, 3, 4].map(withinCoverage(coverage, later))).toEqual([false, true, true, false, false]);
    expect([3, 4].map(inSeenSeason(coverage, later))).toEqual([true, false]);
  });
});

describe('the dates to fill', () => {
  it("are each station's own, or those of all others for a station that has none", () => {
    const [early, late, empty] = [['2020-01-01', '2020-01-04'], ['2020-01-09'], []].map((dates) =>
      makeRecord({ tmax: dates.map(() => 1) }, { dates }),
    );
    expect([early, late, empty].map((record) => allDates(record, [early, late, empty]).length)).toEqual([4, 1, 9]);
  });

  it('run from the start of the first year, month or day to the end of the last', () => {
    expect([
      periodBetween(2019, 2019),
      periodBetween('2020-02', '2020-12'),
      periodBetween('2020-02-29', '2020-02-29'),
    ]).toEqual(
      [
        ['2019-01-01', '2020-01-01'],
        ['2020-02-01', '2021-01-01'],
        ['2020-02-29', '2020-03-01'],
      ].map((ends) => ends.map(date)),
    );
    for (const ends of [['2019-02-29'], ['2019-00'], ['2019-01-00'], [2020, 2019]])
      expect(() => periodBetween(...ends)).toThrow(/--from/);
  });
});
