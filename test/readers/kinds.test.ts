import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { read } from '../support/reading.js';

const each = (count, line, separator = '\n') => Array.from({ length: count }, (_, at) => line(at)).join(separator);
const two = (number) => String(number).padStart(2, '0');
/** 500 W/m² for the twelve hours from 6:00, which is 21.6 MJ/m². */
const power = (hour) => (hour >= 6 && hour < 18 ? 500 : 0);
const hours = (line) => each(24, (hour) => line(hour, power(hour)));
const DAY = { date: '2019-03-20', radiation: 21.6 };

async function expectRow(content, expected, source) {
  const { rows } = await read(content, source);
  const row = rows.find(({ date }) => date === expected.date) ?? {};
  const found = Object.entries(expected).map(([name, value]) => [
    name,
    typeof value === 'number' ? Number(Number(row[name] || 'x').toFixed(3)) : row[name],
  ]);
  expect(Object.fromEntries(found)).toEqual(expected);
}

describe('clocks and dates', () => {
  it.each([
    [
      'decimal hours',
      `date,hour,GHI (W/m2)\n${each(144, (at) => `2019-03-20,${(at / 6).toFixed(3)},${power(at / 6)}`)}`,
      DAY,
    ],
    [
      'hours and minutes with a point',
      `date,time,GHI (W/m2)\n${each(48, (at) => `2019-03-20,${at >> 1}.${at % 2 ? 30 : '00'},${power(at / 2)}`)}`,
      DAY,
    ],
    [
      'a day of the year with a fraction',
      `year,doy,GHI (W/m2)\n${hours((hour, watts) => `2019,${(79 + hour / 24).toFixed(4)},${watts}`)}`,
      DAY,
    ],
    [
      'AM and PM in a column',
      `date,time,half,GHI (W/m2)\n${hours((hour, watts) => `2019-03-20,${hour % 12 || 12}:00,${hour < 12 ? 'AM' : 'PM'},${watts}`)}`,
      DAY,
    ],
    [
      'seconds since 1970',
      `unix_time,GHI (W/m2)\n${hours((hour, watts) => `${1553040000 + 3600 * hour},${watts}`)}`,
      DAY,
    ],
    [
      '00:00 as the end of its date',
      `date,time,rain\n${hours((hour) => `2019-03-20,${two((hour + 1) % 24)}:00,${hour === 23 ? 5 : 0}`)}`,
      { date: DAY.date, rain: 5 },
    ],
    ['a month written 2019M03', 'Month,tmax\n2019M03,9\n', { date: '2019-03', tmax: 9 }],
    [
      'date parts with unknown headers',
      'Yr,Mn,Dy,tmax\n2019,3,19,8\n2019,3,20,9\n2019,3,21,7\n',
      { date: DAY.date, tmax: 9 },
    ],
    [
      'a misspelt month',
      `Sunshine (h)\nYear,Jan,Fabruary,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n2019,${each(12, (at) => at + 1, ',')}`,
      { date: '2019-02', sunshine: 2 },
    ],
  ])('%s', (_, content, expected) => expectRow(content, expected));
});

describe('cells, units and flags', () => {
  it.each([
    [
      'a blank in aligned text',
      'date        tmax  tmin\n2019-03-19  20.0  10.0\n2019-03-20        11.0\n',
      { date: DAY.date, tmax: '', tmin: 11 },
    ],
    ['a line break in a header', 'Date,"Radiation\n(J/cm2)","Max\ntemp"\n2019-03-20,2160,9\n', { ...DAY, tmax: 9 }],
    [
      'a code in a legend',
      'Missing values are shown as -9.9\ndate,tmax,tmin\n2019-03-20,-9.9,9\n',
      { date: DAY.date, tmax: '', tmin: 9 },
    ],
    [
      'a trace in a legend',
      '-1 = trace, -8 = missing\ndate,tmax,tmin,rain\n2019-03-20,-8,-1,-1\n',
      { date: DAY.date, tmax: '', tmin: -1, rain: 0 },
    ],
    ['a grade in a legend', 'Quality: 9 = missing\ndate,tmax\n2019-03-20,9\n', { date: DAY.date, tmax: 9 }],
    ['cloud as a fraction', 'date,cloud\n2019-03-19,0.9\n2019-03-20,0.25\n', { date: DAY.date, cloud: 2 }],
    ['99 among oktas', 'date,cloud\n2019-03-19,99\n2019-03-20,6\n', { date: DAY.date, cloud: 6 }],
    [
      'an amount for each hour',
      `time,Radiation (MJ/m2/h)\n${each(48, (at) => `2019-03-20 ${at >> 1}:${at % 2 ? 30 : '00'},${0.0036 * power(at / 2)}`)}`,
      DAY,
    ],
    [
      'a running total with a plain name',
      `time,rain\n${each(72, (at) => `2019-03-${19 + Math.floor(at / 24)} ${at % 24}:00,${Math.min(3, at % 24)}`)}`,
      { date: DAY.date, rain: 3 },
    ],
    [
      'rain beside precipitation',
      'date,Total Rain (mm),Total Precip (mm)\n2019-03-20,1,4\n',
      { date: DAY.date, rain: 4 },
    ],
    [
      'a short name in the unit of something else',
      'date,tmax,RS (mm)\n2019-03-20,9,4\n',
      { date: DAY.date, radiation: undefined },
    ],
    [
      'flags in words',
      'date,radiation,radiation_flag,tmax,tmax_qc\n2019-03-20,21.6,interpolated,50,suspect\n',
      { ...DAY, radiation_source: 'interpolated', tmax: '' },
    ],
    [
      'one sensor in two units',
      `time,SlrW (W/m2),SlrMJ (MJ/m2)\n${hours((hour, watts) => `2019-03-20 ${hour}:00,${watts},${0.0036 * watts}`)}`,
      DAY,
    ],
    [
      'Czech',
      'rok,měsíc,den,Teplota maximální,Sluneční svit\n2019,3,20,9,4\n',
      { date: DAY.date, tmax: 9, sunshine: 4 },
    ],
  ])('%s', (_, content, expected) => expectRow(content, expected));

  it('asks where whole numbers of rain are too high for mm', () =>
    expect(read(`year,doy,rain\n${each(365, (at) => `2019,${at + 1},${at % 3 ? 0 : 60 + (at % 7)}`)}`)).rejects.toThrow(
      '--unit rain=0.1mm',
    ));

  it('loses only the line of a stray quote', async () => {
    const lines = each(9, (at) => (at === 3 ? '"2019-03-1' : `"2019-03-1${at}",${at}`));
    expect((await read(`"date","tmax"\n${lines}`, { skip_bad_rows: true })).column('tmax')).toEqual([
      0, 1, 2, 4, 5, 6, 7, 8,
    ]);
  });

  it('takes the latitude from a label with brackets, and asks for it where sunshine needs it', async () => {
    const table = 'date,Sunshine (n/N)\n2019-03-20,0.5\n';
    await expectRow(`Geographic latitude [deg N] = 0.0\n${table}`, { date: DAY.date, sunshine: 6 });
    const [{ code, remedies }] = (await read(table)).diagnostics;
    expect([code, remedies]).toEqual(['no-latitude', [{ option: 'latitude', file: 'a.csv' }]]);
  });

  it('says that a PDF cannot be read', async () => {
    await expect(read({ 'a.pdf': '%PDF-1.4\n1 0 obj\n' })).rejects.toMatchObject({ diagnostic: { code: 'pdf' } });
    const { said } = await read({
      'a.csv': 'date,tmax\n2019-03-20,9\n',
      'photo.jpg': Uint8Array.of(255, 216, 255, 0, 0, 1, 2),
    });
    expect(said).toBe('Passed over photo.jpg: it is not a text file or a workbook.');
  });
});

describe('made-up files of providers', () => {
  const fluxnet = (stamp) => Buffer.from(`TIMESTAMP,TA_F,SW_IN_F\n${stamp},9,250\n`);
  it.each([
    [
      'BSRN',
      `*U0001\n 99  3 2019  1\n*U0100\n${hours((hour, watts) => ` 20 ${60 * hour} ${watts} 0.0 0 0 -999 -99.9 -999 -999\n ${watts / 2} 0.0 0 0 300 1.0 300 300 9.0 60.0 990`)}\n*U0300\n 20 0 1 1 1 1\n`,
      { ...DAY, diffuse: 10.8, tmean: 9, pressure: 990 },
    ],
    [
      'SURFRAD',
      ` Nowhere\n 0.00 1.00 900 m version 1\n${hours((hour, watts) => ` 2019 79 3 20 ${hour} 59 0.0 50.0 ${watts} 0 ${each(14, () => '1.0 0', ' ')} 9.0 0 60.0 2 3.0 0 200.0 0 910.0 0`)}`,
      { ...DAY, station: 'Nowhere', tmean: 9, rh: '', wind: 3 },
    ],
    [
      'SRML',
      `99999\t2019\t1000\t0\t9300\t0\n${hours((hour, watts) => `79\t${hour + 1}00\t${watts}\t12\t40\t99`)}`,
      { ...DAY, station: '99999', tmean: '' },
    ],
    [
      'MIDC',
      `,Year,DOY,MST,Global 40-South PSP [W/m^2],Global CMP22 (vent/cor) [W/m^2],Logger Temp [deg C],Air Temperature [deg C]\n${each(1440, (at) => `0,2019,79,${100 * Math.floor(at / 60) + (at % 60)},7,${power(at / 60)},30,9`)}`,
      { ...DAY, tmean: 9 },
    ],
    [
      "DWD's solar hours",
      `STATIONS_ID;MESS_DATUM;FG_LBERG;SD_LBERG;MESS_DATUM_WOZ;eor\n${hours((hour, watts) => `9;20190320${two(hour)}:18;${0.36 * watts};${watts && 30};201903${hour === 23 ? 2100 : 2001 + hour}:00;eor`)}`,
      { ...DAY, sunshine: 6 },
    ],
    [
      'GHCN .dly',
      `ZZW00099999201903TMAX${each(31, (at) => (at === 19 ? '  -99  0' : '-9999   '), '')}\nZZW00099999201903TMIN${each(31, () => '  -50 O0', '')}`,
      { date: DAY.date, tmax: -9.9, tmin: '' },
    ],
    [
      "GHCN's search page, in a winter in °F",
      '"STATION","DATE","PRCP","TMAX","TSUN"\n"ZZW00099999","2019-03-20","0.10","32","90"\n',
      { date: DAY.date, tmax: 0, rain: 2.54, sunshine: 1.5 },
    ],
    [
      'GSOD',
      '"STATION","DATE","TEMP_ATTRIBUTES","MAX","PRCP","PRCP_ATTRIBUTES","FRSHTT"\n"9","2019-03-20","24","50.0","0.00","H","0"\n',
      { date: DAY.date, tmax: 10, rain: '' },
    ],
    [
      'KMA',
      `지점,일시,기온(°C),기온 QC플래그\n${hours((hour) => `9,2019-03-20 ${hour}:00,${hour === 9 ? '45,1' : '9,'}`)}`,
      { date: DAY.date, tmax: 9 },
    ],
    [
      "Météo-France's months",
      'NUM_POSTE;NOM_USUEL;AAAAMM;GLOT;NBGLOT;TX;NBTX\n9;A;201903;25000;25;9.0;11\n',
      { date: '2019-03', radiation: 10, tmax: '' },
    ],
    [
      "GeoSphere's months",
      'time,station,tlmax,tl_mittel\n2019-03-01T00:00+00:00,9,20,7\n2019-04-01T00:00+00:00,9,25,9\n2019-05-01T00:00+00:00,9,28,12\n',
      { date: '2019-03', tmean: 7, tmax: undefined },
    ],
    [
      "FLUXNET's archive",
      zipSync({
        'FLX_Z_SUBSET_DD_1.csv': fluxnet(20190320),
        'FLX_Z_SUBSET_MM_1.csv': fluxnet(201903),
        'FLX_Z_SUBSET_YY_1.csv': fluxnet(2019),
      }),
      DAY,
    ],
  ])('%s', (_, content, expected) => expectRow(content, expected));
});
