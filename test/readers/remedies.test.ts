import { Command } from 'commander';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDataOptions, dataSourceFrom, fixedCommands } from '../../src/cli/data-options.js';
import { InputError } from '../../src/common/errors.js';
import { dateOf, isoDate } from '../../src/data/calendar.js';
import { sunDay } from '../../src/solar/geometry.js';
import { read } from '../support/reading.js';

const site = { latitude: 45 };

/** Simulated days at 45° north. */
function weather(length) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  let anomaly = 0;
  return Array.from({ length }, (_, at) => {
    const { h0, daylength } = sunDay(45, at + 1);
    const share = Math.min(0.95, Math.max(0, 1.3 * random() - 0.15));
    anomaly = 0.85 * anomaly + 4 * (random() - 0.5);
    const tmax = 16 - 11 * Math.cos((at - 20) / 58) + anomaly;
    const values = {
      radiation: h0 * (0.2 + 0.56 * share),
      sunshine: daylength * share,
      tmax,
      tmin: tmax - 7 - 2 * share,
      wind: 1 + 9 * random() ** 2,
      evaporation: 0.2 * h0 * (0.2 + 0.56 * share),
    };
    return {
      date: isoDate(dateOf(2019) + at),
      ...Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value.toFixed(2))])),
    };
  });
}
const YEAR = weather(365);
const table = (headers, row, days = YEAR) =>
  [headers, ...days.map((day) => row(day).join())].filter(Boolean).join('\n');
const uses = ({ plans }) => plans[0].columns.map(({ use }) => use?.value);

describe('columns that are known by their values', () => {
  it('finds radiation and sunshine under any header or none, and says so', async () => {
    const row = (day) => [day.date, day.wind, day.tmax, 100 * day.radiation, day.sunshine];
    for (const headers of ['date,A,B,C,D', '']) {
      const found = await read(table(headers, row), site);
      expect(uses(found)).toEqual(['date', undefined, undefined, 'radiation', 'sunshine']);
      expect(found.column('radiation')[180]).toBeCloseTo(YEAR[180].radiation, 6);
      expect(found.said).toMatch(/is read as radiation, since/);
    }
  });

  it('takes neither wind, temperature nor evaporation for radiation', async () => {
    const found = await read(
      table('date,tmin,A,B,C', (day) => [day.date, day.tmin, day.wind, day.tmax + 6, day.evaporation]),
      site,
    );
    expect(uses(found)).not.toContain('radiation');
    expect(found.diagnostics.flatMap(({ remedies }) => remedies)).not.toContainEqual(
      expect.objectContaining({ subject: 'radiation', value: 'A' }),
    );
  });

  it('asks where two columns fit, and is not silent', async () => {
    const found = await read(
      table('date,tmax,A,B', (day) => [day.date, day.tmax, day.radiation, 1.02 * day.radiation]),
      site,
    );
    const { severity, remedies } = found.diagnostics.find(({ code }) => code === 'radiation-unread');
    expect([severity, ...remedies.map(({ value }) => value)]).toEqual(['warning', 'A', 'B']);
  });

  it("knows a logger's radiation by its nights", async () => {
    const hours = Array.from({ length: 48 }, (_, at) => {
      const sun = Math.max(0, -Math.cos((at * Math.PI) / 12));
      return `2019-06-0${1 + Math.floor(at / 24)} ${at % 24}:00,20,${Math.round(850 * sun)},${Math.round(400 * sun - 60)}`;
    });
    expect(uses(await read(`time,tmean,K1,K2\n${hours.join('\n')}`, site))).toEqual([
      'date',
      'tmean',
      'radiation',
      undefined,
    ]);
  });
});

describe('remedies', () => {
  const DAMAGES = {
    'a word': (rows, at) => rows[at].splice(2, 1, 'broken'),
    'a typing error': (rows, at) => rows[at].splice(2, 1, '1..5'),
    'an impossible date': (rows, at) => rows[at].splice(0, 1, '2019-02-30'),
    'a further cell': (rows, at) => rows[at].push('7'),
    'a stray quote': (rows, at) => rows[at].splice(0, 1, `"${rows[at][0]}`),
    'a row twice': (rows, at) => rows.push(rows[at].with(2, '30')),
    'a wrong unit': (rows) => rows[0].splice(1, 1, 'radiation (W/m2)'),
    'an unknown unit': (rows) => rows[0].splice(2, 1, 'tmax (units of heat²)'),
    'a header twice': (rows) => rows[0].splice(3, 1, rows[0][2]),
    'unknown headers': (rows) => rows[0].splice(1, 3, 'A', 'B', 'C'),
    'many bad rows': (rows) => rows.slice(1, 30).map((row, at) => row.splice(3, 1, `${at}x${at}`)),
  };

  it('each printed command reads a damaged file, or the message offers none', async () => {
    const damage = fc.tuple(fc.constantFrom(...Object.keys(DAMAGES)), fc.integer({ min: 1, max: 70 }));
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3 }), async (damages) => {
      const rows = table(
        'date,radiation,tmax,tmin',
        (day) => [day.date, day.radiation, day.tmax, day.tmin],
        YEAR.slice(100, 170),
      )
        .split('\n')
        .map((line) => line.split(','));
      for (const [name, at] of damages) DAMAGES[name](rows, at);
      const text = rows.join('\n');
      const error = await read(text, site).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!error) return;
      expect(error).toBeInstanceOf(InputError);
      const commands = fixedCommands(error.diagnostic, ['--latitude', '45']);
      outcomes.add(commands.length > 0);
      if (commands.length === 0)
        expect(
          error.diagnostic.remedies.filter(({ value, option }) => value !== undefined || option === 'skip_bad_rows'),
        ).toEqual([]);
      for (const command of commands) {
        const words = command
          .match(/"[^"]*"|\S+/g)
          .slice(1)
          .map((word) => word.replaceAll('"', ''));
        const flags = addDataOptions(new Command()).parse(words, { from: 'user' }).opts();
        const { rows: kept, column } = await read(text, dataSourceFrom(['a.csv'], flags));
        expect(kept.length).toBeGreaterThanOrEqual(70 - damages.length);
        expect(Math.max(...column('radiation').filter(Boolean))).toBeLessThan(42);
      }
    });
    await fc.assert(property, { seed: 26, numRuns: 60 });
    expect(outcomes).toEqual(new Set([true, false]));
  });

  it("gives one file's fix as its own entry where a flag would spoil another", async () => {
    const file = (header, factor) => table(`date,${header}`, (day) => [day.date, factor * day.radiation]);
    const files = { 'a.csv': file('radiation (MJ/m2)', 1), 'b.csv': file('radiation (MJ/m2)', 100) };
    const { diagnostic } = await read(files, site).catch((error) => error);
    expect(diagnostic.message).toContain('{ file: "b.csv", units: { radiation: "J/cm2" } }');
    expect([diagnostic.place.file, diagnostic.values.headers]).toEqual(['b.csv', ['date', 'radiation (MJ/m2)']]);
  });
});
