import { utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read } from '../support/reading.js';

const count = (length, cell = (number) => number) => Array.from({ length }, (_, at) => cell(at + 1));
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const table = (...rows) => rows.map((row) => [row].flat(2).join()).join('\n');
const brief = ({ text }, rows = 2) =>
  text
    .split('\n')
    .slice(0, 1 + rows)
    .join(' ');

function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType });
}

describe('wide and long tables', () => {
  it.each(
    [
      [
        'days down and months across, with the year in the title',
        table(
          'Daily maximum temperature (°F) 2019',
          ['Day', MONTHS],
          ...count(31, (day) => [day, count(12, () => 50)]),
          ['Mean', count(12, () => 50)],
        ),
        'station,date,tmax a,2019-01-01,10 a,2019-01-02,10',
        /7 values past the end of a month/,
      ],
      [
        'monthly totals, a corner cell and a yearly total',
        table(
          'Curah hujan (mm)',
          ['Tahun/Bulan', 'Jan,Feb,Mar,Apr,Mei,Jun,Jul,Agu,Sep,Okt,Nov,Des', 'Tahun'],
          [2019, 62, 14, count(10), 131],
        ),
        'station,date,rain a,2019-01,2 a,2019-02,0.5',
        /read as rain, from its title/,
      ],
      [
        'years across',
        table('Insolación (horas)', ['Mes', 2018, 2019, 2020], ['Enero', 310, 1, 1], ['Febrero', 140, 1, 1]),
        'station,date,sunshine a,2018-01,10 a,2018-02,5',
      ],
      [
        'a table from a paper, with the variables down',
        table(
          ['Parameter', MONTHS],
          ['H (MJ/m2/day)', count(12, (month) => 10 + month)],
          ['Sunshine (h)', count(12)],
          ['H0 (MJ/m2/day)', count(12, () => 35)],
        ),
        'station,date,radiation,sunshine a,--01,11,1 a,--02,12,2',
      ],
      [
        'the same, with the stations down',
        table(
          'Monthly mean daily global radiation, kWh/m²',
          ['City', count(12)],
          ['Alto', count(12, () => 5)],
          ['Bajo', count(12, () => 4)],
        ),
        'station,date,radiation Alto,--01,18 Alto,--02,18',
      ],
      [
        'hours across',
        table(
          'Solar radiation (W/m2)',
          ['Date', count(24, (hour) => `${hour}:00`)],
          ['2019-03-20', count(24, (hour) => (hour > 6 && hour <= 18 ? 500 : 0))],
        ),
        'station,date,radiation a,2019-03-20,21.6 ',
      ],
      [
        'stations across',
        table('Sunshine hours', 'Date,Alto,Bajo', '2019-03-20,5,6', '2019-03-21,7,8'),
        'station,date,sunshine Alto,2019-03-20,5 Alto,2019-03-21,7',
      ],
      [
        'stations over merged cells',
        table(',Alto,,Bajo,', 'Date,Tmax,Tmin,Tmax,Tmin', '2019-03-20,25,15,30,20'),
        'station,date,tmax,tmin Alto,2019-03-20,25,15 Bajo,2019-03-20,30,20',
      ],
      [
        'headers in two rows',
        table(
          'Date,Temperature (°F),,Humidity,,Soil,Rain',
          ',Max,Min,Max,Min,Temp,(mm)',
          '2019-03-20,77,59,90,40,12,3',
        ),
        'station,date,tmax,tmin,rain a,2019-03-20,25,15,3 ',
      ],
      [
        'years and months that are written once',
        table('Year,Month,Day,Tmax', '2019,Feb,28,25', ',Mar,1,26', ',,2,27'),
        'station,date,tmax a,2019-02-28,25 a,2019-03-01,26',
      ],
      [
        'a long table with units',
        table('date,variable,value,unit', '2019-03-20,tmax,77,°F', '2019-03-20,wind,3,m/s', '2019-03-20,rain,1,inch'),
        'station,date,tmax,rain,wind a,2019-03-20,25,25.4,3 ',
      ],
      [
        'a long table of hours',
        table(
          'time,parameter,value',
          ...count(24, (hour) => [`2019-03-20 ${hour}:00,rain,1`, `\n2019-03-20 ${hour}:00,rh,50`].join('')),
        ),
        'station,date,rh,rain a,2019-03-20,50,24 ',
      ],
      [
        'readings in the morning and the evening',
        table('date,time,tmax,rh,rain', '2019-03-20,07:00,20,80,1', '2019-03-20,19:00,25,40,2'),
        'station,date,tmax,rh,rain a,2019-03-20,25,60,3 ',
      ],
      [
        'places that repeat the dates',
        table('City,date,tmax', 'Alto,2019-03-20,25', 'Alto,2019-03-21,26', 'Bajo,2019-03-20,30'),
        'station,date,tmax Alto,2019-03-20,25 Alto,2019-03-21,26',
        /"City" is read as station/,
      ],
      [
        'a station with two kinds of space',
        table('station,date,tmax', 'San José,2019-03-20,25', 'San\u00a0José,2019-03-21,26'),
        'station,date,tmax San José,2019-03-20,25 San José,2019-03-21,26',
      ],
      [
        'JSON Lines',
        '{"date":"2019-03-20","temp":{"max":25}}\n{"date":"2019-03-21","rain":1.234}\n',
        'station,date,tmax,rain a,2019-03-20,25, a,2019-03-21,,1.234',
      ],
      [
        'records within other JSON',
        JSON.stringify({ meta: { lat: 10 }, data: [{ day: '2019-03-20', tmax: 25 }] }),
        'station,date,tmax a,2019-03-20,25 ',
      ],
      [
        'a file per variable',
        { 'alto_tmax.csv': 'date,value\n2019-03-20,25', 'alto_rain.csv': 'date,rain\n2019-03-20,3' },
        'station,date,tmax,rain alto,2019-03-20,25,3 ',
      ],
      [
        'a sheet per variable',
        {
          'a.xlsx': workbook({
            Tmax: [
              ['Year', ...MONTHS],
              [2019, ...count(12)],
            ],
            Güneşlenme: [
              ['Yıl', ...count(12)],
              [2019, ...count(12, () => 5)],
            ],
          }),
        },
        'station,date,sunshine,tmax a,2019-01,5,1 a,2019-02,5,2',
      ],
      [
        'a sheet per year',
        {
          'a.xlsx': workbook({
            2018: [
              ['Month', 'Day', 'Tmax'],
              [3, 20, 25],
            ],
            2019: [
              ['Month', 'Day', 'Tmax'],
              [3, 20, 26],
            ],
          }),
        },
        'station,date,tmax a,2018-03-20,25 a,2019-03-20,26',
      ],
      [
        'a web page named .xls',
        {
          'a.xls':
            '<html><body><table><tr><td>Fecha</td><td>Tmax</td></tr><tr><td>20/03/2019</td><td>25,5</td></tr></table></body></html>',
        },
        'station,date,tmax a,2019-03-20,25.5 ',
      ],
      [
        'months on their mean days',
        table('date,tmax', '2019-01-17,20', '2019-02-16,21', '2019-03-16,22'),
        'station,date,tmax a,2019-01,20 a,2019-02,21',
      ],
      [
        'a station that is described above its table',
        table('Station,Latitude,Longitude', 'Alto,10,20', 'Date,Tmax,Tmin', '2019-03-20,25,15'),
        'station,date,tmax,tmin a,2019-03-20,25,15 ',
      ],
    ].map(([name, content, expected, note = /^/]) => [name, content, expected, note]),
  )('%s', async (_, content, expected, note) => {
    const result = await read(content);
    expect([brief(result), result.said]).toEqual([expected, expect.stringMatching(note)]);
  });

  it.each(['xlsx', 'xls', 'ods'])('the dates and times of a workbook in %s are those that it shows', async (kind) => {
    const rows = count(24, (hour) => [
      { t: 'n', v: 43_544, z: 'dd/mm/yyyy' },
      { t: 'n', v: hour / 24, z: 'hh:mm' },
      0.5,
    ]);
    const result = await read({ [`a.${kind}`]: workbook({ Data: [['Tarih', 'Saat', 'Yağış (mm)'], ...rows] }, kind) });
    expect(result.text).toBe('station,date,rain\na,2019-03-20,12\n');
  });

  it('the variable is asked for where nothing names it, and then taken', async () => {
    const wide = table(['Year', MONTHS], [2019, count(12)]);
    await expect(read(wide)).rejects.toThrow(/--variable sunshine/);
    expect(brief(await read(wide, { variable: 'tmin' }), 1)).toBe('station,date,tmin a,2019-01,1');
  });

  it.each([
    [
      'other quantities are not stations',
      { 'rain.csv': 'date,Wind (m/s),Evap (mm)\n2019-03-20,2,4\n' },
      /none of the columns/,
    ],
    [
      'a title about another quantity',
      { 'tmean.csv': table('Soil temperature', ['Year', MONTHS], [2019, count(12)]) },
      /--variable/,
    ],
    [
      'a year that starts in October',
      table('Rain', ['Year', MONTHS.slice(9), MONTHS.slice(0, 9)], [2019, count(12)]),
      /months across run/,
    ],
    [
      'a short row of spaces',
      `Sunshine\nYear ${MONTHS.join(' ')}\n2019 ${count(12).join(' ')}\n2020 ${count(11).join(' ')}`,
      /line 4/,
    ],
    ['tables side by side', 'Date,Tmax,Date,Rain\n2019-03-20,25,2019-04-20,1\n', /both headed "Date"/],
    ['days with no year', 'Month,Day,Tmax\n3,20,25\n', /no year/],
  ])('refuses %s', (_, content, message) => expect(read(content)).rejects.toThrow(message));
});

describe('headers in other languages', () => {
  it.each([
    [
      'windows-1252',
      'Año;Mes;Día;Radiación solar (MJ/m²/día);Horas de sol;Temperatura máxima (ºC);Precipitación',
      'marzo',
    ],
    ['windows-1252', 'Ano;Mês;Dia;Radiação global (MJ/m²);Insolação (h);Temp. Máx.;Chuva', 'março'],
    [
      'windows-1252',
      "Année;Mois;Jour;Rayonnement global (MJ/m²/j);Durée d'insolation;Température maximale;Pluie",
      'mars',
    ],
    [
      'windows-1252',
      'Jahr;Monat;Tag;Globalstrahlung;Sonnenscheindauer [Std];Höchsttemperatur;Niederschlagshöhe',
      'März',
    ],
    [
      'windows-1254',
      'Yıl;Ay;Gün;Küresel Güneş Radyasyonu;Güneşlenme Süresi (saat);Maksimum Sıcaklık;Toplam Yağış',
      'Mart',
    ],
    ['utf-8', 'Tahun;Bulan;Tanggal;Radiasi Matahari;Lama Penyinaran (jam);Suhu Maksimum;Curah Hujan', 'Maret'],
    ['gbk', '年;月;日;总辐射（兆焦耳/平方米）;日照时数（小时）;最高气温℃;降水量', '三月'],
    ['big5', '年/Year;月/Month;日/Day;全天空日射量;日照/Sunshine;最高氣溫 Max Temp;雨量(毫米)', '3月'],
    ['shift_jis', '年;月;日;全天日射量;日照時間;最高気温;降水量', '3'],
    ['cp949', '년;월;일;일사량;일조시간;최고기온;강수량', '3월'],
    ['utf-8', 'ปี/Year;เดือน/Month;วัน/Day;รังสี (Solar radiation);แดด/Sunshine;Tmax;Rain', '3'],
  ])('%s: %s', async (encoding, headers, month) => {
    const { text } = await read(iconv.encode(`${headers}\n2019;${month};20;21,6;9,5;25;3\n`, encoding));
    expect(text).toBe('station,date,radiation,sunshine,tmax,rain\na,2019-03-20,21.6,9.5,25,3\n');
  });

  it.each([
    'Radiation (diffuse)',
    'Temperatura do solo',
    'Toprak Sıcaklığı',
    '露点温度',
    '降水時間',
    '가조시간',
    'RH (max)',
    'Rain days',
    'N (h)',
    'Sunday',
  ])('"%s" is none of our variables', async (header) => {
    expect((await read(`date,tmin,${header}\n2019-03-20,5,7\n`)).text).toBe('station,date,tmin\na,2019-03-20,5\n');
  });

  it.each([
    ['Latitude: 23.5 South', -23.5],
    ['Latitud (°S);12,5', -12.5],
    ['Enlem: 39°30′', 39.5],
    ['纬度：30度15分', 30.25],
    ['Lintang : 6.5 LS', -6.5],
    ['  40.5 Station latitude (decimal degrees)', 40.5],
  ])('%s', async (line, latitude) => {
    expect((await read(`${line}\n\ndate;tmax\n2019-03-20;25\n`)).station.latitude).toBe(latitude);
  });

  it.each(['20 de marzo de 2019', '20 Mart 2019', '2019년 3월 20일', '2019年3月20日(水)', '20 Maret 2019'])(
    '%s',
    async (date) => {
      expect((await read(`date;tmax\n${date};25\n`)).rows[0].date).toBe('2019-03-20');
    },
  );
});
