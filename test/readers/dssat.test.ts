import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWith, shared } from '../support/needs.js';
import { read } from '../support/reading.js';

const SITE = '@ INSI      LAT     LONG  ELEV\n  NOWH   50.000  -80.000   100';
const file = (rows, site = SITE) =>
  `*WEATHER DATA : Nowhere\n${site}\n@DATE  SRAD  TMAX  TMIN  RAIN  DEWP  WIND\n${rows}\n`;

it.each([
  ['a second decimal in the skipped position', '19001   4.37 14.4  11.5   0.0', [4.3, 14.4, 11.5, 0]],
  ['one in the last value', '19001   4.3  14.4  11.5   1.25', [4.3, 14.4, 11.5, 1.2]],
  ['values that overhang and touch', '19001   4.30 -2.70-12.80  0.5', [4.3, -2.7, -12.8, 0.5]],
  ['digits that touch', '19001   4.3714.40 11.50  0.5', [4.3, 14.4, 11.5, 0.5]],
  ['a minus sign in the skipped position', '19001  4.30 -2.70-12.80  0.50', [4.3, -2.7, -12.8, 0.5]],
  ['an only decimal in the skipped position', '19001    4.3 14.4  11.5   0.0', [4.3, 14.4, 11.5, 0]],
  ['flags, and a blank', '19001   4.3E 14.4N        0.0', [4.3, 14.4, null, 0]],
])('reads a row with %s', async (_, row, expected) => {
  const { column } = await read(file(row));
  expect(['radiation', 'tmax', 'tmin', 'rain'].map((name) => column(name)[0])).toEqual(expected);
});

it('refuses a value that reaches into the next one', async () => {
  await expect(read(file('19001   4.375 14.4 11.5   0.0'))).rejects.toThrow(/line 5.*TMAX/);
});

it('reads a file whose lines are padded with NUL bytes', async () => {
  const { column } = await read(file('19001   4.3  14.4  11.5   0.7\0\0\0').replace('WIND', 'WIND\0\0\0\0'));
  expect(column('rain')).toEqual([0.7]);
});

it.each([
  '@Latitude Longitud  Elev Zone    TAV  TAMP REFHT WNDHT SITE\n   50.000  -80.000   100       -99.0  13.5 -99.0 -99.0 No where',
  '@ INSI   WTHLAT   WTHLONG  WELEV\n! a comment\n  NOWH   50.000   -80.000    100',
  '@ INSI      LAT     LONG  ELEV   TAV   AMP\nNOWH 50 -80 100',
])('reads the coordinates of %j', async (site) => {
  const { station } = await read(file('19001   4.3  14.4  11.5   0.0', site));
  expect(station).toMatchObject({ latitude: 50, longitude: -80, altitude: 100 });
});

it('does not take the next constant for one that is blank', async () => {
  const site = '@ INSI      LAT     LONG  ELEV   TAV\n  NOWH   50.000            100  12.0';
  const { station } = await read(file('19001   4.3  14.4  11.5   0.0', site));
  expect([station.longitude, station.altitude]).toEqual([undefined, 100]);
});

describeWith('shared', "DSSAT's own files", () => {
  it.each([
    ['FIBR1986', 45.7, 152],
    ['IRWE9501', 14.18, 365],
    ['KSAS8101', 37.18, 92],
    ['UFGA0601', 29.63, 365],
    ['UFGA7801', 29.63, 365],
  ])('%s is read whole', async (name, latitude, days) => {
    const { station, column } = await read(readFileSync(shared(`data/raw/dssat-samples/${name}.WTH`)));
    expect([station.latitude, column('tmax').filter((value) => value !== null).length]).toEqual([latitude, days]);
  });
});

it('takes the two-digit years from 36 on as of the 1900s', async () => {
  const { rows } = await read('@DATE  SRAD\n35001  10.0\n36001  11.0\n44001  12.0\n');
  expect(rows.map(({ date }) => date)).toEqual(['1936-01-01', '1944-01-01', '2035-01-01']);
});
