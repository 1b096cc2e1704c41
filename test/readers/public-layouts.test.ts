import { describe, expect, it } from 'vitest';
import { sunDay } from '../../src/solar/geometry.js';
import { read } from '../support/reading.js';

// Headers and arrangements that public files have. All values are made up.

const MONTHS = 'Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec';
const each = (count, cell, separator = '\n') => Array.from({ length: count }, (_, at) => cell(at + 1)).join(separator);
const twelve = (value) => each(12, (month) => value + month / 10, ',');
const two = (number) => String(number).padStart(2, '0');
const dayAfter = (count) => new Date(Date.UTC(2019, 2, 19 + count)).toISOString().slice(0, 10);
/** The hours of 20 March by their starts, with 500 W/m² from 6 to 18: 21.6 MJ/m² in all. */
const hours = (line) => each(24, (end) => line(end - 1, end > 6 && end <= 18 ? 500 : 0));
const DAY = { date: '2019-03-20', radiation: 21.6 };

async function expectRows(content, expected, source = {}) {
  const { rows } = await read(content, { latitude: 20, ...source });
  for (const wanted of [expected].flat()) {
    const isWanted = ({ date, station }) => date === (wanted.date ?? date) && station === (wanted.station ?? station);
    const row = rows.find(isWanted) ?? {};
    for (const [key, value] of Object.entries(wanted)) {
      if (typeof value === 'number') expect(Number.parseFloat(row[key]), key).toBeCloseTo(value, 2);
      else expect(row[key], key).toBe(value);
    }
  }
}

function itReads(cases) {
  for (const [name, content, expected, source] of cases) it(name, () => expectRows(content, expected, source));
}

describe("providers' other files", () =>
  itReads([
    [
      "BDMEP's older files, in which two headers run together",
      'Estacao;Data;Hora;TempMaxima;UmidadeRelativa;VelocidadeVentoInsolacao;Evaporacao Piche;Temp Comp Media;Umidade Relativa Media;\n89999;20/03/2019;0000;30;95;;7.5;1.4;24;70;\n89999;20/03/2019;1200;;90;2;;;;;\n',
      { sunshine: 7.5, tmean: 24, rh: 70 },
    ],
    [
      "KMA's months, whose extremes are not mean maxima",
      '지점,지점명,일시,최고기온(°C),합계 일조시간(hr)\n999,가상,2019-04,31,180\n',
      { sunshine: 6, tmax: undefined },
    ],
    [
      "KMA's web service",
      '{"body":{"item":[{"stnId":"999","tm":"2019-03-20","avgTa":"12","ssDur":"12.1","sumSsHr":"8","sumGsr":"21.6"}]}}',
      { ...DAY, station: '999', sunshine: 8, tmean: 12 },
    ],
    [
      "JMA's sign for no rain",
      'ダウンロードした時刻：2022/01/01 10:00:00\n\n,架空,架空\n年月日,降水量の合計(mm),平均気温(℃)\n2019年3月20日,--,--\n',
      { rain: 0, tmean: '' },
    ],
    [
      "the Australian Bureau's months across",
      `Product code,Station Number,Year,${MONTHS},Annual\nIDCJAC0003,099999,2019,${twelve(18)},18.6\n`,
      { date: '2019-02', radiation: 18.2, radiation_source: 'bom-satellite' },
    ],
    [
      "AEMET's months",
      '[{"fecha":"2019-4","indicativo":"0001X","inso":"7.5","tm_max":"20","ta_max":"28.1(12)","p_mes":"60","hr":"55"},{"fecha":"2019-13","indicativo":"0001X","tm_max":"22"}]',
      { date: '2019-04', sunshine: 7.5, tmax: 20, rain: 2, rh: 55 },
    ],
    [
      "USCRN's months",
      '99999 201904  2.6  -90.0  40.0  20.0  8.0  14.0  13.5  60.0  18.5 C  30.0  5.0  15.0\n',
      { date: '2019-04', radiation: 18.5, tmean: 13.5, rain: 2, lst: 15 },
    ],
    [
      'GHCN-Daily with a column for each element',
      '"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","PRCP","PRCP_ATTRIBUTES","TMAX","TMAX_ATTRIBUTES"\n"XX000099999","2019-03-20","20","1","5","NOWHERE","   25",",X,S","   45",",,S"\n',
      { tmax: 4.5, rain: '' },
    ],
    [
      'HOBOlink',
      `"Line#","Date","Solar Radiation (S-LIB 1234567:7654321-1), W/m^2, Roof","Temperature (S-THB 1234567:7654322-1), *F, Roof"\n${hours((hour, power) => `${hour},03/20/19 ${two(hour)}:00:00 -0500,${power},50`)}`,
      { ...DAY, tmean: 10 },
    ],
    [
      'ZENTRA, with the unit before the name',
      `z6-99999,Port 1,Port 1\nTimestamps, W/m² Solar Radiation, °C Air Temperature\n${hours((hour, power) => `2019-03-20 ${two(hour)}:00,${power},12`)}`,
      { ...DAY, tmean: 12 },
    ],
    [
      'IDEAM, whose description says more than its parameter',
      'CodigoEstacion,IdParametro,DescripcionSerie,Fecha,Valor\n99999999,TEMPERATURA,Temperatura máxima diaria,2019-03-20 00:00,25\n',
      { tmax: 25, tmean: undefined },
    ],
    [
      "INTA's SIGA",
      'Fecha,Temperatura_Abrigo_150cm_Maxima,Temperatura_Intemperie_5cm_Minima,Heliofania_Efectiva,Heliofania_Relativa\n2019-03-20,25,3,9,75\n',
      { tmax: 25, sunshine: 9, tmin: undefined },
    ],
    [
      'CliFlo',
      'Name,Agent Number,Latitude (dec.deg),Longitude (dec.deg)\nNowhere,9999,-42.1,171.8\nNote: made up\n\nRadiation: Global\nStation,Date(NZST),Amount(MJ/m2),Period(Hrs)\n9999,20190320:2359,21.6,24\n',
      DAY,
    ],
    [
      "Earth Engine's ERA5",
      `date,surface_solar_radiation_downwards_sum,temperature_2m_max,total_precipitation_sum\n${each(90, (day) => `${dayAfter(day)},${216e5 + (day - 1) * 1e4},300.15,0.004`)}`,
      { ...DAY, tmax: 27, rain: 4, radiation_source: 'era5' },
    ],
    [
      'Visual Crossing',
      `datetime,feelslike,solarradiation\n${each(12, (day) => `${dayAfter(day)},20,250`)}`,
      { ...DAY, radiation_source: 'visual-crossing' },
      { units: { radiation: 'W/m2' } },
    ],
  ]));

describe('tables as programs and people write them', () =>
  itReads([
    ["R's names", 'Date,Max.Temp...F.,Solar.Radiation..W.m.2.\n2019-03-20,50,250\n', { ...DAY, tmax: 10 }],
    ["R's row numbers", '"date" "tmax"\n"1" 2019-03-20 25\n"2" 2019-03-21 26\n', { date: '2019-03-21', tmax: 26 }],
    ['columns of pandas', '{"date":{"0":1553040000000},"radiation":{"0":21.6}}', DAY],
    ['records under their dates', '{"2019-03-20":{"radiation":21.6}}', DAY],
    [
      'seconds since 1970',
      `timestamp,GHI (W/m2)\n${hours((hour, power) => `${1553040000 + 3600 * hour},${power}`)}`,
      DAY,
    ],
    [
      'hours with fractions',
      `Year,DoY,Hour,Rg (W/m2)\n${hours((hour, power) => `2019,79,${hour},${power}\n2019,79,${hour}.5,${power}`)}`,
      DAY,
    ],
    ['units in the cells', 'Date,High Temp,Rain\n2019-03-20,50 °F,0.5 in\n', { tmax: 10, rain: 12.7 }],
    ['hours and minutes of sunshine', 'Date,Sunshine (hh:mm),Tmax\n2019-03-20,8:45,25\n', { sunshine: 8.75 }],
    ['HR as humidity', 'Fecha;Tmax;HR\n20/03/2019;25;60\n', { rh: 60 }],
    ['an extreme with only its unit', 'Month,Mean daily maximum (°C),Rain (mm)\nJan,25,31\n', { tmax: 25 }],
    ['relative sunshine', 'Date,n/N\n2019-06-21,0.5\n', { sunshine: sunDay(20, 172).daylength / 2 }],
    ['a Buddhist year', 'Year,Month,Day,Radiation\n2562,3,20,21.6\n', DAY],
    ['a Japanese era', '年月日,日照時間(h)\n令和元年6月1日,5\n', { date: '2019-06-01', sunshine: 5 }],
    [
      'a merged station cell',
      'Station,Date,Tmax\nA,2019-03-20,1\n,2019-03-21,2\n,2019-03-22,3\n',
      { station: 'A', tmax: 3, date: '2019-03-22' },
    ],
    [
      'no headers',
      '2019 3 20 25\n2019 3 21 26\n',
      { date: '2019-03-20', tmax: 25 },
      { columns: { year: 1, month: 2, day: 3, tmax: 4 } },
    ],
    [
      'initials of months',
      `Sunshine (h/day)\nYear,J,F,M,A,M,J,J,A,S,O,N,D\n2019,${twelve(5)}\n`,
      { date: '2019-05', sunshine: 5.5 },
    ],
    [
      'the hours of daylight across',
      `Sunshine (h)\nDate,${each(14, (at) => `${at + 4}-${at + 5}`, ',')}\n2019-03-20,0,${each(12, () => 0.5, ',')},0\n`,
      { sunshine: 6 },
    ],
    [
      'dates across',
      `Sunshine (h)\nStation,${each(8, dayAfter, ',')}\nA,${each(8, (day) => day / 2, ',')}\n`,
      { station: 'A', date: '2019-03-22', sunshine: 1.5 },
    ],
    [
      'stations before the variables',
      'Date,Kano_tmax,Kano_sunshine,Jos_tmax,Jos_sunshine\n2019-03-20,38,9,29,7\n',
      { station: 'Jos', tmax: 29, sunshine: 7 },
    ],
    [
      "a logger's running total of rain",
      `Time,Daily Rain (mm),Solar Radiation (W/m2)\n${hours((hour, power) => `2019-03-20 ${hour}:00,${hour},${power}`)}`,
      { ...DAY, rain: 23 },
    ],
    [
      'a column of snow depth',
      `Date,Tmax,SD\n${each(120, (day) => `${dayAfter(day)},20,${day < 5 ? 9 : 0}`)}`,
      { sunshine: undefined },
    ],
    [
      'values that alternate, however long the file',
      `date,radiation\n${each(1400, (day) => `${dayAfter(day)},${day % 2 ? 1 : 21.6}`)}`,
      { date: '2019-03-21', radiation: 21.6 },
    ],
  ]));

describe('tables below each other', () => {
  const table = (title, year, value) => `${title}\nYear,${MONTHS}\n${year},${twelve(value)}\n\n`;
  const yearbook = (title, value) =>
    `${title}\nDay,${MONTHS}\n${each(28, (day) => `${day},${twelve(value)}`)}\nTotal,${twelve(99)}\n`;

  itReads([
    [
      'of different variables',
      table('Maximum temperature', 2018, 30) + table('Minimum temperature', 2019, 10),
      { date: '2019-01', tmax: '', tmin: 10.1 },
    ],
    [
      'of different years, where only the first names the variable',
      yearbook('Daily sunshine (hours)\nYear: 2018', 4) + yearbook('Year: 2019', 6),
      { date: '2019-02-03', sunshine: 6.2 },
    ],
    [
      'of different stations',
      ['Kano', 'Jos'].map((name, at) => `Station: ${name}\nMonth,Sunshine (h)\nJan,${8 - at}\nFeb,9\n`).join('\n'),
      { station: 'Jos', date: '--01', sunshine: 7 },
    ],
  ]);

  it('pass over a quantity that is not known', async () => {
    const { rows, said } = await read(table('Maximum temperature', 2018, 30) + table('Visibility', 2019, 10));
    expect(rows).toHaveLength(12);
    expect(said).toContain('passed over the table at line 7');
  });

  it("name a fault by the file's line", () =>
    expect(read(`${table('Sunshine', 2018, 5)}${table('Rainfall', 2018, 50).replace('50.3', 'oops')}`)).rejects.toThrow(
      'line 7',
    ));
});

it.each([
  ['Daymet without its day length', 'Daymet\nyear,yday,srad (W/m^2)\n2019,79,400\n', 'dayl'],
  [
    'monthly sunshine that must be percentages',
    `Year,Month,Sunshine\n${each(12, (month) => `2019,${month},${50 + month}`)}`,
    'n/N%',
  ],
  ['local midnights as seconds since 1970', 'time,tmax\n1553014800,30\n1553101200,31\n', 'not clear'],
  ['a cell in another unit than its column', 'Date,Tmax (°C)\n2019-03-20,50 °F\n', 'not a number'],
  ['rows with no headers', '2019 3 20 25\n2019 3 21 26\n', 'no headers'],
])('%s: refused', (_, content, words) => expect(read(content)).rejects.toThrow(words));

it('a row of sums below a wide table is no station', async () => {
  const days = (value) => each(31, () => value, ',');
  const table = `Station,Year,Month,${each(31, (day) => day, ',')}\nKano,2019,1,${days(5)}\nKano,,3,${days(6)}\nTotal,,,${days(11)}\n`;
  const { rows } = await read(table, { variable: 'sunshine' });
  expect(rows.map(({ station }) => station)).toEqual(Array(62).fill('Kano'));
});
