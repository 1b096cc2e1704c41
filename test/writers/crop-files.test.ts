import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cropFiles } from '../../src/writers/crop/crop-files.js';
import { stationCodes } from '../../src/writers/crop/dssat.js';
import { asApsimReads, asDssatReads } from '../support/crop-files.js';
import { describeWith, shared } from '../support/needs.js';
import { read } from '../support/reading.js';
import { date, makeRecord } from '../support/records.js';

const GAP = Number.NaN;
const NO_FILES = { files: [], formats: new Map(), otherColumns: [] };
/** A made-up climate with a mean of 10 °C and 20 °C between its extremes. */
const climate = (day) => 10 + 10 * Math.cos((2 * Math.PI * (day - date('2020-07-18'))) / 365.2425);

/** Made-up weather from one date to another. `change` returns the values that differ on a day. */
function weather(from, to, change = () => ({}), options = {}) {
  const rows = Array.from({ length: date(to) - date(from) + 1 }, (_, row) => {
    const day = date(from) + row;
    return { radiation: 5, tmax: climate(day) + 4, tmin: climate(day) - 4, rain: 1, ...change(day, row) };
  });
  const columns = Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]);
  return makeRecord(Object.fromEntries(columns), { start: from, ...options });
}

async function write(format, dataset, { loaded = NO_FILES, from } = {}) {
  const notes = [];
  const options = { data: {}, from, onNote: (note) => notes.push(note) };
  const files = await cropFiles(format, { dataset: [dataset].flat(), loaded }, options);
  const { text } = files[0];
  return { files, text, said: notes.join('\n'), ...(format === 'dssat' ? asDssatReads : asApsimReads)(text) };
}

async function rewrite(format, content) {
  const loaded = await read(content);
  return write(format, loaded.dataset, { loaded });
}

describe('gaps', () => {
  it('are interpolated when short, and counted in the notes and in the file', async () => {
    const columns = { radiation: [5, 5, 5, 5], tmax: [10, GAP, GAP, 16], tmin: [1, 2, GAP, 4], rain: [GAP, 3, 0, 0] };
    const { days, said, text } = await write('dssat', makeRecord(columns));
    expect(days.map(({ TMAX, TMIN, RAIN }) => [TMAX, TMIN, RAIN].join())).toEqual([
      '10,1,0',
      '12,2,3',
      '14,3,0',
      '16,4,0',
    ]);
    for (const place of [said, text])
      expect(place).toMatch(/tmax on 2 days by interp.*\n.*tmin on 1 day .*\n.*rain on 1 day /);
    expect(said).not.toContain('Warning');
  });

  it('get the seasonal mean and a warning when long', async () => {
    const isGap = (day) => day >= date('2019-05-01') && day <= date('2019-09-30');
    const record = weather('2018-01-01', '2020-12-31', (day) => (isGap(day) ? { tmax: GAP, rain: GAP } : {}));
    const { days, said } = await write('apsim', record);
    const errors = days.map(({ maxt }, row) => Math.abs(maxt - climate(record.dates[row]) - 4));
    expect(Math.max(...errors)).toBeLessThan(0.5);
    expect(said).toMatch(/Warning: tmax has a long gap: 2019-05-01 to 2019-09-30 \(153 days\)/);
    expect(said).toMatch(/Warning: rain has a long gap.*drought/);
  });

  it('never reach the file, and no day is one at which DSSAT stops', async () => {
    const maybe = (min, max) => fc.oneof(fc.constant(GAP), fc.constant(0), fc.double({ min, max, noNaN: true }));
    const day = fc.tuple(maybe(-0.5, 9), maybe(-40, 40), maybe(0, 15), maybe(0, 1500), fc.boolean());
    const property = fc.asyncProperty(fc.array(day, { maxLength: 60 }), fc.nat(60), async (drawn, place) => {
      const all = drawn.toSpliced(place, 0, [5, 3, 4, 0, false]);
      const record = makeRecord({
        radiation: all.map(([radiation]) => radiation),
        tmin: all.map(([, tmin, , , isLost]) => (isLost ? GAP : tmin)),
        tmax: all.map(([, tmin, range]) => (tmin || 0) + range),
        rain: all.map(([, , , rain]) => rain),
      });
      const { days } = await write('dssat', record);
      const isFine = ({ SRAD, TMAX, TMIN, RAIN }, row) =>
        SRAD >= 0 &&
        TMIN > -90 &&
        TMAX >= TMIN &&
        (TMAX !== 0 || TMIN !== 0) &&
        Math.abs(RAIN - (all[row][3] || 0)) < 0.051;
      expect(days.filter(isFine)).toHaveLength(all.length);
      expect((await write('apsim', record)).text).not.toMatch(/NaN|\?/);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('at the ends drop the years without temperatures', async () => {
    const isGap = (day) => day < date('2018-02-01') || day >= date('2020-01-01');
    const record = weather('2016-01-01', '2020-03-01', (day) => (isGap(day) ? { tmax: GAP, tmin: GAP } : {}));
    const { days, said, files } = await write('dssat', record);
    expect([days[0].DATE, days.at(-1).DATE, files[0].name]).toEqual([2018001, 2019365, 'AXXX1802.WTH']);
    expect(said).toContain('Left out 2016-2017 and 2020');
  });

  it('in all temperatures leave a station out, and refuse data that has no other', async () => {
    const bare = makeRecord({ radiation: [5] }, { station: { id: 'B' } });
    const { files, said } = await write('apsim', [weather('2020-01-01', '2020-01-09'), bare]);
    expect([files.length, said]).toEqual([1, expect.stringContaining('B gets no weather file')]);
    await expect(write('apsim', bare)).rejects.toThrow(/need tmax and tmin/);
  });
});

describe("DSSAT's rules", () => {
  const century = weather('1920-12-25', '2020-01-05');

  it('keep the latest 99 years, unless the user chose the start', async () => {
    const { days, files, said } = await write('dssat', century);
    expect([days[0].DATE, days.at(-1).DATE, files[0].name]).toEqual([1922001, 2020005, 'AXXX2299.WTH']);
    expect(said).toMatch(/Kept the latest years, 1922-2020[\s\S]*set WSTA to AXXX2299/);
    await expect(write('dssat', century, { from: 1920 })).rejects.toThrow(/at most 99 years.*--from 1922.*--to 2018/);
    expect((await write('apsim', century)).days[0].year).toBe(1920);
  });

  it('give each station its own code', () => {
    expect(stationCodes(['BAS', '269', '05906', '05907', 'UFGA2', 'UFGA', 'São Paulo'])).toEqual([
      'BASX',
      '269X',
      '5906',
      '5907',
      'FGA2',
      'UFGA',
      'SAOP',
    ]);
    const ids = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...'aAX1-站'), maxLength: 6 }), { maxLength: 40 });
    const areDistinct = (some) =>
      new Set(stationCodes(some).filter((code) => /^[A-Z\d]{4}$/.test(code))).size === some.length;
    fc.assert(fc.property(ids, areDistinct), { seed: 1 });
  });

  it('do not let a cold TAV pass for a missing one', async () => {
    const cold = weather('2020-01-01', '2020-12-31', () => ({ tmax: -2, tmin: -8 }));
    const { site, said } = await write('dssat', cold);
    expect([site.TAV, said]).toEqual([0.1, expect.stringMatching(/TAV is -5.0 C.*by 20 C/)]);
    expect((await write('apsim', cold)).site.tav).toBe('-5 (oC)');
  });
});

describe('TAV and AMP', () => {
  it.each([
    ['a whole year', '2020-01-01', 0.1, /from the monthly mean/],
    ['an autumn', '2020-10-01', 0.6, /from only 3 calendar months/],
  ])('are estimated from %s', async (_, from, tolerance, remark) => {
    const { site, said } = await write('dssat', weather(from, '2020-12-31'));
    // Monthly means reach 99% of the wave's extremes.
    expect(Math.max(Math.abs(site.TAV - 10), Math.abs(site.AMP - 19.8))).toBeLessThanOrEqual(tolerance);
    expect(said).toMatch(remark);
  });

  it('follow the seasons of the southern hemisphere', async () => {
    const southern = (day) => ({ tmax: 24 - climate(day), tmin: 16 - climate(day) });
    const { site } = await write(
      'dssat',
      weather('2020-06-01', '2020-08-31', southern, { station: { latitude: -47 } }),
    );
    expect(Math.abs(site.TAV - 10)).toBeLessThan(1);
  });
});

describe('other columns and constants', () => {
  const DSSAT = `*WEATHER DATA : Nowhere
! Made up
@ INSI      LAT     LONG  ELEV   TAV   AMP REFHT WNDHT   CO2
  NOWH   30.000  -80.000    10  21.5  13.0  2.00  3.00   410
@DATE  SRAD  TMAX  TMIN  RAIN  DEWP  WIND   PAR  RHUM
19194 20.25  25.0  15.0   0.0  12.5 130.0  40.1  71.0
19195  21.0  26.0  16.0   0.0       140.0   -99  72.0
`;
  const APSIM = `[weather.met.weather]
latitude = -27.5 (DECIMAL DEGREES)
tav = 19.25 (oC) ! given
amp = 14 (oC)
co2 = 410 (ppm)
year day radn maxt mint rain vp wind code farm
() () (MJ/m^2) (oC) (oC) (mm) (hPa) (m/s) () ()
2019 194 10 25 15 0 11 2 222222 north
2019 195 11 25 15 0 ? 3 333333 north
2019 196 12 25 15 0 13 4 222222 north
`;

  it('pass from DSSAT to DSSAT, and only our variables enter the dataset', async () => {
    const { site, days, said, text } = await rewrite('dssat', DSSAT);
    expect({ site, days }).toEqual({
      site: { INSI: 'NOWH', LAT: 30, LONG: -80, ELEV: 10, TAV: 21.5, AMP: 13, REFHT: 2, WNDHT: 3, CO2: 410 },
      days: [
        { DATE: 2019194, SRAD: 20.25, TMAX: 25, TMIN: 15, RAIN: 0, DEWP: 12.5, WIND: 130, PAR: 40.1, RHUM: 71 },
        { DATE: 2019195, SRAD: 21, TMAX: 26, TMIN: 16, RAIN: 0, DEWP: -99, WIND: 140, PAR: -99, RHUM: 72 },
      ],
    });
    expect(text).toContain('! Made up\n');
    expect(said).not.toMatch(/Not written|Estimated/);
    expect([...(await read(DSSAT)).dataset[0].columns.keys()]).toEqual([
      'radiation',
      'tmax',
      'tmin',
      'rh',
      'rain',
      'wind',
      'wind_height',
    ]);
  });

  it('are joined over the files of one station', async () => {
    const later = DSSAT.replace('19194', '19196')
      .replace('19195', '19197')
      .replace('21.5', '22.5')
      .replace(' PAR', 'EVAP');
    const { site, days, said } = await rewrite('dssat', { 'b.WTH': later, 'a.WTH': DSSAT });
    expect([site.TAV, days.map(({ PAR, EVAP }) => [PAR, EVAP].join(' '))]).toEqual([
      22.5,
      ['40.1 -99', '-99 -99', '-99 40.1', '-99 -99'],
    ]);
    expect(said).toContain('The input files differ in TAV');
  });

  it('pass from APSIM to APSIM', async () => {
    const { site, days, said } = await rewrite('apsim', APSIM);
    expect(site).toEqual({ latitude: '-27.5 (DECIMAL DEGREES)', tav: '19.25 (oC)', amp: '14 (oC)', co2: '410 (ppm)' });
    expect(days[1]).toMatchObject({ radn: 11, vp: 12, wind: 3, code: 333333, farm: 'north' });
    expect(said).toBe('a: Filled vp on 1 day by interpolation.');
  });

  it('are named when the other format drops them, but TAV and AMP pass', async () => {
    const [apsim, dssat] = [await rewrite('apsim', DSSAT), await rewrite('dssat', APSIM)];
    expect([apsim.site.tav, dssat.site.AMP]).toEqual(['21.5 (oC)', 14]);
    expect(apsim.said).toContain('Not written to the APSIM file: wind, DEWP, PAR, REFHT, WNDHT and CO2.');
    expect(dssat.said).toContain('Not written to the DSSAT file: wind, vp, code, farm and co2.');
  });

  it('of a table give humidity, and the rest is named', async () => {
    const table = 'date,radiation,tmax,tmin,rain,rh,sunshine,gusts,latitude\n2019-07-13,20,25,18,0,68,9,3,40\n';
    const [dssat, apsim] = [await rewrite('dssat', table), await rewrite('apsim', table)];
    // FAO-56, example 5: 1.78 kPa.
    expect([dssat.days[0].RHUM, apsim.days[0].rh, apsim.days[0].vp]).toEqual([68, 68, expect.closeTo(17.8, 1)]);
    for (const { said } of [dssat, apsim]) expect(said).toMatch(/Not written.*: sunshine and gusts\./);
  });
});

describeWith('shared', "DSSAT's own files", () => {
  it.each(['KSAS8101', 'UFGA0601', 'UFGA7801'])(
    '%s gives DSSAT the same numbers after it is written again',
    async (name) => {
      const text = readFileSync(shared(`data/raw/dssat-samples/${name}.WTH`), 'utf8');
      const [before, after] = [asDssatReads(text.replace(/^ +\n/m, '')), await rewrite('dssat', text)];
      expect(after.site).toMatchObject(before.site);
      expect(after.days.map((day) => ({ ...day, DATE: day.DATE % 100_000 }))).toEqual(before.days);
    },
  );
});
