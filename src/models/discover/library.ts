import type { Resolution } from '../../data/dataset.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import { measuredIn, ownTerms } from '../auto/features.js';

interface Group {
  readonly needs: readonly string[];
  /** Terms that also enter as products, two at a time. */
  readonly factors?: readonly string[];
  readonly others?: readonly string[];
  readonly daily?: readonly string[];
}

/** A slope on latitude or altitude that rests on fewer stations does not carry to another. */
export const STATIONS_FOR_SITE_TERMS = 10;
const SEASON = 'cos(2*pi*doy/365)';

const GROUPS: readonly Group[] = [
  {
    needs: ['sunshine'],
    factors: ['s', 'sqrt(s)'],
    others: ['s^2', 's^3', 's^0.25', 'ln(max(s, 0.01))'],
    daily: ['lag(s)', 'lead(s)'],
  },
  {
    needs: ['tmax', 'tmin'],
    factors: ['dt', 'sqrt(dt)'],
    others: ['dt^2', 'ln(max(dt, 0.1))', 'dt/max(daylength, 1)', 'exp(-dt^2/50)', 'tmean'],
    daily: [
      'lag(dt)',
      'lead(dt)',
      'mean(dt, 31)',
      'sqrt(max(tmax - lead(tmin), 0))',
      'sqrt(max(tmax - (tmin + lead(tmin))/2, 0))',
    ],
  },
  { needs: ['tmax'], factors: ['tmax'] },
  { needs: ['tmin'], factors: ['tmin'] },
  { needs: ['tmean'], others: ['tmean'] },
  { needs: ['rh'], factors: ['rh'], others: ['rh^2', 'ln(max(rh, 1))'] },
  {
    needs: ['rain'],
    factors: ['ln(1 + rain)'],
    others: ['rain', 'sqrt(rain)'],
    daily: ['wet', 'lag(wet)', 'lead(wet)'],
  },
  { needs: ['cloud'], factors: ['cloud'], others: ['cloud^2', 'sqrt(1 - cloud/8)'] },
  { needs: ['lst'], factors: ['lst'] },
  { needs: ['vpd'], factors: ['vpd'], others: ['sqrt(max(vpd, 0))'] },
  ...SERIES_PROVIDERS.map(({ id, clearness }) => ({ needs: [id], factors: [clearness] })),
  { needs: ['pressure'], others: ['pressure'] },
  { needs: ['altitude'], factors: ['altitude'] },
  { needs: [], factors: ['h0'], others: [SEASON, 'sin(2*pi*doy/365)'] },
];

/** Products that are already in the library, or nearly so. */
const REDUNDANT = /^(s\*sqrt\(s\)|dt\*sqrt\(dt\))$/;

/** The terms that a formula for the clearness index may be made of, simple ones first. */
export function termsFor(inputs: readonly string[], resolution: Resolution, stations: number): string[] {
  const measured = measuredIn(inputs);
  const groups = GROUPS.filter(({ needs }) => needs.every((name) => measured.includes(name)));
  const own = ownTerms(inputs).map((term) => (/^[\w`]+$/.test(term) ? term : `(${term})`));
  const factors = [...groups.flatMap((group) => group.factors ?? []), ...own];
  const others = groups.flatMap((group) => [
    ...(group.others ?? []),
    ...((resolution === 'daily' && group.daily) || []),
  ]);
  if (stations >= STATIONS_FOR_SITE_TERMS) others.push('cos(phi)');
  const products = factors.flatMap((first, at) => factors.slice(at + 1).map((second) => `${first}*${second}`));
  return [...new Set([...factors, ...others, ...products.filter((term) => !REDUNDANT.test(term))])];
}
