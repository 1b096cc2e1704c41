import { say, use, worded } from '../../common/diagnostics/phrase.js';
import { rounded } from '../../common/wording.js';
import { monthlyTrend } from '../../evaluation/trend.js';
import type { ClimateRow } from '../../results/read-results.js';
import { type Block, type Content, figure, paragraph, table } from '../document.js';
import { groupedBars } from '../figures/bars.js';
import { type MonthlyLine, monthlyPanels, twoAxes } from '../figures/lines.js';
import { COLOURS, INK, MONTH_NAMES } from '../figures/plot.js';
import { MJ_PER_KWH, RADIATION_AXIS, stationLabel, UNIT, yearsLabel } from '../labels.js';
import { annual, byMonth, type ClimateVariable, climateByStation, seasonal, seasonsAt } from '../solar-climate.js';
import type { View } from '../view.js';

const MOST_PANELS = 6;
const MOST_YEARS_APART = 3;
const ANNUAL_COLUMNS = [
  { header: `Mean (${UNIT})`, digits: 2 },
  { header: 'Mean (kWh/m²/day)', digits: 2 },
  { header: 'Total (MJ/m²)', digits: 0 },
  { header: 'Total (kWh/m²)', digits: 0 },
];

type Years = readonly (readonly [year: number, rows: readonly ClimateRow[]])[];

function annualCells(rows: readonly ClimateRow[], year?: number): (number | undefined)[] {
  const own = annual(rows, year);
  return [own?.mean, own && own.mean / MJ_PER_KWH, own?.total, own && own.total / MJ_PER_KWH];
}

function trends(view: View, years: Years, place: string): Block[] {
  const degree = view.settings.trend_degree ?? 6;
  const fitted = years.map(([year, rows]) => {
    const months = rows.map(({ month }) => month);
    const trend = monthlyTrend(
      months,
      rows.map(({ radiation }) => radiation),
      degree,
    );
    const steps = Array.from({ length: 4 * (Math.max(...months) - months[0]) + 1 }, (_, at) => months[0] + at / 4);
    const title = trend ? `${yearsLabel(year)}: R² ${rounded(trend.r2, 2)}` : yearsLabel(year);
    return {
      year,
      rows,
      trend,
      title,
      dots: byMonth(rows, 'radiation'),
      curve: trend ? steps.map((month) => [month, trend.at(month)] as const) : [],
    };
  });
  return [
    figure(
      'climate-trend',
      `Monthly mean radiation at ${place}, with a polynomial of degree ${degree}`,
      monthlyPanels(fitted.slice(-MOST_PANELS), RADIATION_AXIS, ['measured', 'trend']),
    ),
    ...table(
      'climate-years',
      `Each year at ${place}: its radiation, and the fit of the trend of degree ${degree}`,
      [
        'Year',
        ...ANNUAL_COLUMNS,
        { header: 'R²', digits: 3 },
        { header: 'Adjusted R²', digits: 3 },
        { header: 'p', digits: 'p' },
      ],
      fitted.map(({ year, rows, trend }) => [
        yearsLabel(year),
        ...annualCells(rows, year),
        trend?.r2,
        trend?.adjustedR2,
        trend?.p,
      ]),
    ),
    ...table(
      'climate-months',
      `Monthly mean radiation at ${place} (${UNIT})`,
      ['Year', ...MONTH_NAMES.map((header) => ({ header, digits: 1 }))],
      fitted.map(({ year, dots }) => [yearsLabel(year), ...dots]),
      true,
    ),
  ];
}

function seasons(view: View, all: readonly ClimateRow[], years: Years, place: string): Block[] {
  const named = seasonsAt(view, view.station);
  const whole = [yearsLabel(...years.map(([year]) => year)), all] as const;
  const periods =
    years.length > 1 && years.length <= MOST_YEARS_APART
      ? [...years.map(([year, rows]) => [yearsLabel(year), rows] as const), whole]
      : [whole];
  const chart = (name: 'radiation' | 'sunshine', axis: string): Block[] => {
    const bars = periods.flatMap(([, rows], series) =>
      named.map(([, months], group) => ({ group, series, ...seasonal(rows, months, name) })),
    );
    const drawn = bars.filter(({ value }) => Number.isFinite(value));
    const svg = (): string =>
      groupedBars(
        drawn,
        named.map(([season]) => season),
        periods.map(([label]) => label),
        { x: 'Season', y: axis },
      );
    return drawn.length > 0
      ? [figure(`climate-seasons-${name}`, `Seasonal mean ${name} at ${place}, with 95% intervals`, svg())]
      : [];
  };
  const hasSunshine = all.some(({ sunshine }) => Number.isFinite(sunshine));
  const columns = [RADIATION_AXIS, ...(hasSunshine ? ['Sunshine (h)'] : [])]
    .flatMap((name) => [name, 'From', 'To'])
    .map((header) => ({ header, digits: 2 }));
  const variables = (['radiation', 'sunshine'] as const).slice(0, hasSunshine ? 2 : 1);
  const rows = periods.flatMap(([label, own]) =>
    named.map(([season, months]) => [
      label,
      season,
      ...variables.flatMap((name) => Object.values(seasonal(own, months, name))),
      months.map((month) => MONTH_NAMES[month - 1]).join(' '),
    ]),
  );
  return [
    ...chart('radiation', RADIATION_AXIS),
    ...chart('sunshine', 'Sunshine (h/day)'),
    ...table(
      'climate-seasons',
      `Seasonal means at ${place}, with 95% intervals from the monthly means`,
      ['Years', 'Season', ...columns, 'Months'],
      rows,
    ),
  ];
}

function beside(rows: readonly ClimateRow[], place: string): Block[] {
  const line = (name: ClimateVariable, colour: string, dash?: string): MonthlyLine => ({
    label: name,
    colour,
    dash,
    values: byMonth(rows, name),
  });
  const charts: [id: string, what: string, axis: string, names: ClimateVariable[]][] = [
    ['temperature', 'temperature (the maximum tmax and the daily range dt)', 'Temperature (°C)', ['tmax', 'dt']],
    ['humidity', 'relative humidity', 'Relative humidity (%)', ['rh']],
    ['rain', 'rain', 'Rain (mm/day)', ['rain']],
  ];
  return charts.flatMap(([id, what, axis, names]) => {
    const lines = names
      .map((name, at) => line(name, COLOURS[at], ['7 3', '2 3'][at]))
      .filter(({ values }) => values.some((value) => value !== null));
    return lines.length > 0
      ? [
          figure(
            `climate-${id}`,
            `Monthly means of radiation and ${what} at ${place}`,
            twoAxes(line('radiation', INK), lines, [RADIATION_AXIS, axis]),
          ),
        ]
      : [];
  });
}

export function climateContent(view: View): Content {
  const byStation = climateByStation(view);
  const rows = (byStation.get(view.station) ?? []).filter(({ radiation }) => Number.isFinite(radiation));
  const years: Years = [...new Set(rows.map(({ year }) => year))].map((year) => [
    year,
    rows.filter((row) => row.year === year),
  ]);
  const place = stationLabel(view.station);
  const [mean, kilowattHours, total, totalKilowattHours] = annualCells(rows);
  const summary =
    `${place} (${yearsLabel(...years.map(([year]) => year))}) received on average ${rounded(mean, 2)} ${UNIT} (${rounded(kilowattHours, 2)} kWh/m²/day), ` +
    `or ${rounded(total, 0)} MJ/m² (${rounded(totalKilowattHours, 0)} kWh/m²) a year.`;
  const others =
    byStation.size > 1
      ? worded(say` The option ${use('station', 'ID')} of the report draws these figures for another station.`)
      : '';
  const network = [...byStation].map(([station, own]) => [stationLabel(station), ...annualCells(own)]);
  const drawn =
    rows.length > 0
      ? [...beside(rows, place), ...trends(view, years, place), ...seasons(view, rows, years, place)]
      : [];
  return {
    more: [
      ...(mean === undefined ? [] : [paragraph(summary + others)]),
      ...drawn.filter(({ kind }) => kind === 'figure'),
      ...drawn.filter(({ kind }) => kind === 'table'),
      ...table(
        'climate-stations',
        'Annual radiation at each station',
        ['Station', ...ANNUAL_COLUMNS],
        byStation.size > 1 ? network : [],
        true,
      ),
    ],
  };
}
