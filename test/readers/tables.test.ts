import { gzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { dateOf, isoDate } from '../../src/data/calendar.js';
import { sunDay } from '../../src/solar/geometry.js';
import { read } from '../support/reading.js';

const CLEAN = 'station,date,radiation,tmax\na,2019-07-13,22.5,25\na,2019-07-14,18,-1.5\n';
const bytes = (text) => new TextEncoder().encode(text);

describe('the same made-up table', () => {
  it.each(
    Object.entries({
      'with a mark, semicolons and decimal commas':
        '\ufeffDatum;GSR (MJ m⁻² d⁻¹);Tmax [°C]\r\n13.07.2019;22,5;25\r\n14.07.2019;18;−1,5\r\n',
      'in UTF-16 with tabs': iconv.encode(
        'DATE\tSRAD\tMax Temp\n13 Jul 2019\t22.5\t25\nJuly 14, 2019\t18\t-1.5',
        'utf-16le',
        { addBOM: true },
      ),
      'in a code page, with other units': iconv.encode(
        'date,Rs (J/cm²),Tmax (°F)\r7/13/2019,2250,77\r7/14/2019,1800,29.3\r',
        'windows-1252',
      ),
      'under a title, with units and notes':
        'My station, 2019\n\nYear,Month,Day,Solar radiation,TX\n,,,MJ/m2,C\n2019,7,13,22.5,25\n\n2019,7,14,18,-1.5\nMean,,,20.25,11.75\nSource: my notebook, 2019\n',
      'in columns of spaces, by day of the year': 'year  doy  radn  maxt\n2019  194  22.5   25\n2019  195  18.0 -1.5\n',
      'with spreadsheet day numbers, quoted, backwards':
        '"tmax_c","radiation","date"\n"-1.5","18","43660"\n"25","22.5","43659"\n',
      'twice over': `${CLEAN}${CLEAN}`,
      gzipped: gzipSync(bytes(CLEAN)),
      'in two files of a zip': zipSync({
        'x.csv': bytes('station,date,radiation\na,2019-07-13,22.5\na,2019-07-14,18'),
        'y.csv': bytes('station,date,tmax\na,20190714,-1.5\na,20190713,25'),
        'readme.txt': bytes('Hello'),
      }),
    }),
  )('%s', async (_, content) => expect((await read(content)).text).toBe(CLEAN));

  it('in a workbook, behind a sheet of notes', async () => {
    const day = (number) => ({ value: new Date(Date.UTC(2019, 6, number)), format: 'dd/mm/yyyy' });
    const data = [['Latitude', "27°42'N"], [], ['Date', 'GSR', 'Tmax'], [day(13), 22.5, 25], [day(14), 18, '-1,5']];
    const { text, station } = await read({
      'a.xlsx': await writeWorkbook([
        { sheet: 'Notes', data: [['Typed by hand']] },
        { sheet: 'Data', data },
      ]).toBuffer(),
    });
    expect([text, station.latitude]).toEqual([CLEAN, 27.7]);
  });
});

describe('awkward values', () => {
  const days = (header, ...cells) =>
    `date,${header}\n${cells.map((cell, at) => `2019-07-${13 + at},${cell}\n`).join('')}`;

  it('codes and empty cells are missing, never 0; a trace of rain is 0', async () => {
    expect((await read(days('tmax', 10, '-999.0', 20, -99, 'NA', '', '#N/A'))).column('tmax')).toEqual([
      10,
      null,
      20,
      null,
      null,
      null,
      null,
    ]);
    expect((await read(days('rain', 'T', 888, '999.9'), { missing: 888 })).column('rain')).toEqual([0, null, null]);
  });

  it.each([
    ['radiation', 'radiation', [2207], 22.07, /J\/cm²/],
    ['sunshine', 'sunshine', [555], 9.25, /min/],
    ['sunshine', 'sunshine', [33300], 9.25, / in s;/],
    ['tmax', 'tmax', [300.15], 27, / in K/],
    ['rh', 'rh', [0.55], 55, /fraction/],
  ])('%s without a unit', async (name, header, cells, expected, note) => {
    const { column, said } = await read(days(header, ...cells), { latitude: 50.8 });
    expect([column(name)[0], said]).toEqual([expected, expect.stringMatching(note)]);
  });

  it('a year in kWh/m² is not taken for a dull one in MJ/m²', async () => {
    const rows = Array.from(
      { length: 365 },
      (_, at) => `${isoDate(dateOf(2019) + at)},${((at % 2 ? 0.7 : 0.3) * sunDay(47, at + 1).h0) / 3.6}\n`,
    );
    expect((await read(`date,radiation\n${rows.join('')}`, { latitude: 47 })).said).toMatch(/radiation in kWh\/m²/);
  });

  it("Daymet's W/m² is a mean over daylight", async () => {
    expect((await read('year,yday,dayl (s),srad (W/m^2)\n2012,366,50000,300\n')).rows).toEqual([
      { station: 'a', date: '2012-12-31', radiation: '15', radiation_source: 'daymet' },
    ]);
  });

  it("a month's totals become values per day", async () => {
    const { rows } = await read('month,rain (mm),sunshine (h),radiation (MJ/m2)\nFeb 2019,56,140,280\n');
    expect(rows).toEqual([{ station: 'a', date: '2019-02', radiation: '10', sunshine: '5', rain: '2' }]);
  });

  it('the spacing of the rows settles day and month, or else the user must', async () => {
    const twelve = (format) => `date,tmax\n${Array.from({ length: 12 }, (_, at) => `${format(at + 1)},5\n`).join('')}`;
    const { rows, said } = await read(twelve((day) => `${day}/02/2019`));
    expect([rows[11].date, said]).toEqual(['2019-02-12', expect.stringMatching(/day first/)]);
    await expect(read(twelve((month) => `01/${month}/2019`))).rejects.toThrow(/--date-order dmy.*--date-order mdy/);
    expect(
      (
        await read(
          twelve((month) => `01/${month}/2019`),
          { date_order: 'dmy' },
        )
      ).rows[11].date,
    ).toBe('2019-12');
  });

  it('a note with a date in it, beside the data, is passed over and named', async () => {
    const { rows, said } = await read({
      'about.txt': 'Exported from Nowhere\nExported on 2019-07-14\n',
      'a.csv': 'date,tmax\n2019-07-13,1\n',
    });
    expect([rows.length, said]).toEqual([1, expect.stringContaining('Passed over about.txt')]);
  });

  it('a damaged byte leaves the rest of a UTF-8 file as it is', async () => {
    const text = 'station,date,tmax,note\nÖsterö,2019-07-13,1,\nÖsterö,2019-07-14,2,';
    const { station, said } = await read(Buffer.concat([Buffer.from(text), Buffer.of(0xe9, 10)]));
    expect([station.id, said]).toEqual(['Österö', expect.stringContaining('damaged characters')]);
  });

  it('ids stay text, and a column of our own is read only where it is named', async () => {
    const text = 'station,date,tmax,EV24\n05906,2019-07-13,1,2\n';
    expect((await read(text)).rows).toEqual([{ station: '05906', date: '2019-07-13', tmax: '1' }]);
    expect((await read(text, { columns: { evaporation: 'ev24' } })).column('evaporation')).toEqual([2]);
  });

  it.each([
    ['year,doy,tmax\n2012,366,1\n2013,366,1\n', /line 3: the calendar has no "2013 366"/],
    ['date,tmax\n2021-02-28,1\n2021-02-29,1\n', /line 3: the calendar has no "2021-02-29"/],
    ['date,tmax\n2021-02-27,1\n2021-02-28,warm\n', /line 3, column "tmax": "warm" is not a number/],
    ['date,tmax\n2021-02-27,1\n,2\n', /line 3: the row has values but no date/],
    ['date,tmax\n2021-02-27,1\n2021-02-27,2\n', /twice.*line 2.*line 3/],
    ['date,tmax\n2021-02-27,1\n2021-02-28,2,5\n', /line 3 has 3 cells/],
    ['date,tmax,note\n2021-02-27,1,"\n2021-02-28,2,"\n', /line 2: a quote opens here/],
    ['date;radiation\n2021-02-27;1,234\n', /--decimal comma/],
    ['date,radiation (mV)\n2021-02-27,1\n', /"mV", which is no unit of radiation/],
    ['date,sunshine\n2021-02-27,90\n', /--unit sunshine=min +or +--unit sunshine=0.1h/],
    ['date,GSR,SRAD\n2021-02-27,1,2\n', /could each be radiation.*--column/],
    ['date,X1\n2021-02-27,1\n', /columns X1 is a variable.*--column/],
    ['', /is empty/],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

  it('refuses what is past a limit, by its name', async () => {
    await expect(read('x'.repeat(3_000_000))).rejects.toThrow(/limit of 1000000 characters/);
    await expect(read(`date,tmax${',x'.repeat(6000)}\n2019-01-01,1\n`)).rejects.toThrow(/limit of 5000 columns/);
    await expect(read(zipSync({ 'a.csv': new Uint8Array(60_000_000) }))).rejects.toThrow(/limit on unpacked size/);
  });
});
