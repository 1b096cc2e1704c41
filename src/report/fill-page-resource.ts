// The solar resource on the page of `fill`, and its monthly table as CSV.
import { describePlane } from '../applying/derived-columns.js';
import { FEWEST_YEARS, LONG_TERM_YEARS } from '../applying/exceedance.js';
import { ASSUMED_BIAS } from '../applying/solar-resource.js';
import { COMMON_YEAR } from '../applying/station-summary.js';
import { csvLine } from '../common/csv.js';
import { counted, rounded } from '../common/wording.js';
import { daysInMonth } from '../data/calendar.js';
import { sum } from '../numeric/vector.js';
import type { Exceedance, FilledStation, FillSummary, SolarResource } from '../results/fill-summary.js';
import { type Block, caution, paragraph, table } from './document.js';
import { MONTH_NAMES } from './figures/plot.js';
import { MJ_PER_KWH } from './labels.js';

const KINDS = ['global', 'diffuse', 'tilted'] as const;
const FULL_MONTH_NAMES = 'January February March April May June July August September October November December'.split(
  ' ',
);

/** The sums in kWh/m² and the mean temperature: of each month, and of the year where all twelve are there. */
function monthlyRows({ months }: SolarResource): { month?: number; values: number[] }[] {
  const days = (month: number): number => daysInMonth(COMMON_YEAR, month);
  const rows = months.map((own) => ({
    month: own.month,
    values: [...KINDS.map((kind) => (days(own.month) * own[kind]) / MJ_PER_KWH), own.temperature],
  }));
  if (months.length < 12) return rows;
  const totals = KINDS.map((_, at) => sum(rows.map(({ values }) => values[at])));
  return [
    ...rows,
    { values: [...totals, sum(months.map(({ month, temperature }) => days(month) * temperature)) / 365] },
  ];
}

/** The monthly table that PV software asks for, of every station. */
export function resourceCsv({ stations }: FillSummary): string {
  const headers = ['station', 'month', ...KINDS.map((kind) => `${kind}_kwh_m2`), 'temperature_c', 'tilt', 'azimuth'];
  const rows = stations.flatMap(({ station, solar }) =>
    solar
      ? monthlyRows(solar).flatMap(({ month, values }) =>
          month
            ? [
                [
                  station.id,
                  month,
                  ...values.map((value) => Number(value.toFixed(2))),
                  solar.plane.tilt,
                  solar.plane.azimuth,
                ],
              ]
            : [],
        )
      : [],
  );
  return [headers, ...rows].map(csvLine).join('');
}

function designSentences({ best, months }: SolarResource, { annual }: FilledStation): Block[] {
  if (!best || !annual) return [paragraph('The best tilt and the worst month need values in all twelve months.')];
  const worst = (kind: 'global' | 'tilted'): string => {
    const [own] = months.toSorted((a, b) => a[kind] - b[kind]);
    return `${FULL_MONTH_NAMES[own.month - 1]}, with ${rounded(own[kind] / MJ_PER_KWH, 2)} peak sun hours a day`;
  };
  const gain = rounded(100 * (best.mean / annual.mean - 1), 1);
  return [
    paragraph(
      `The best fixed tilt is ${best.tilt}°, facing ${best.azimuth === 0 ? 'north' : 'south'}. It receives ${rounded((365 * best.mean) / MJ_PER_KWH, 0)} kWh/m² a year, a gain of ${gain}% over the horizontal.`,
    ),
    paragraph(`On the tilted plane the worst month is ${worst('tilted')}. On the horizontal it is ${worst('global')}.`),
  ];
}

function exceedanceBlocks({ sums, hasAssumedBias }: SolarResource, { years }: FilledStation): Block[] {
  const count = counted(years.length, 'complete year');
  const tooFew = caution(
    `No P90 is given, because it needs at least ${FEWEST_YEARS} complete years, and the record has too few (${years.length}).`,
  );
  if (!sums) return [tooFew];
  const cells = ({ p50, p90 }: Exceedance): number[] =>
    [p50, ...(p90 ? [p90.oneYear, p90.longTerm] : [])].map((value) => value / MJ_PER_KWH);
  const headers = ['P50', ...(sums.global.p90 ? ['P90, one year', `P90, long term (${LONG_TERM_YEARS} years)`] : [])];
  const annualSums = table(
    'exceedance',
    `The annual sum in kWh/m², from ${count}`,
    ['Plane', ...headers.map((header) => ({ header, digits: 0 }))],
    [
      ['Horizontal', ...cells(sums.global)],
      ['Tilted', ...cells(sums.tilted)],
    ],
  );
  if (!sums.global.p90) return [...annualSums, tooFew];
  const assumed = `Some radiation is modelled and has no interval. For P90, its bias is assumed to have a standard deviation of ${100 * ASSUMED_BIAS}%.`;
  return [
    ...annualSums,
    paragraph(
      'P50 is exceeded in half of the years, and P90 in nine years of ten. P90 joins the variation between years with the error of the filled values, and allows for filled years varying less than measured ones. It leaves out the error of the pyranometer and of the step to the tilted plane, and any trend.',
    ),
    ...(hasAssumedBias ? [caution(assumed)] : []),
  ];
}

export function solarResourceBlocks(station: FilledStation): Block[] {
  const { solar } = station;
  if (!solar || solar.months.length === 0) return [];
  return [
    paragraph(
      `These figures are for a plane that is ${describePlane(solar.plane)}, with an albedo of ${solar.plane.albedo} and no shade. This is a first assessment, and not a bankable study.`,
    ),
    ...designSentences(solar, station),
    ...table(
      'solar',
      'Monthly sums and mean temperature, for PV software',
      [
        'Month',
        ...['Global (kWh/m²)', 'Diffuse (kWh/m²)', 'Tilted (kWh/m²)', 'Temperature (°C)'].map((header) => ({
          header,
          digits: 1,
        })),
      ],
      monthlyRows(solar).map(({ month, values }) => [
        month ? MONTH_NAMES[month - 1] : 'Year',
        ...values.map((value) => (Number.isNaN(value) ? undefined : value)),
      ]),
    ),
    ...exceedanceBlocks(solar, station),
  ];
}
