import type { Resolution } from '../../data/dataset.js';
import { madeFrom } from '../../data/derived.js';
import { isDerived, isMeasured } from '../../data/variables.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import { variablesIn } from '../inputs.js';
import type { Situation } from '../model.js';

const RAIN = 'ln(1 + max(rain, 0))';
const RANGE = 'max(dt, 0)';
const around = (term: string): string[] => [`lag(${term})`, `lead(${term})`];

interface Group {
  readonly needs: readonly string[];
  readonly ofTheDay: readonly string[];
  /** From the days around it, which tell a front from a clear spell. */
  readonly ofAdjacentDays?: readonly string[];
}

const GROUPS: readonly Group[] = [
  { needs: ['sunshine'], ofTheDay: ['s', 'sqrt(max(s, 0))', 'exp(-30*max(s, 0))'], ofAdjacentDays: around('s') },
  {
    needs: ['tmax', 'tmin'],
    ofTheDay: [RANGE, `sqrt(${RANGE})`, 'tmin'],
    ofAdjacentDays: [...around(RANGE), 'mean(dt, 31)', 'tmax - lead(tmin)', 'tmin - lag(tmin)'],
  },
  {
    needs: ['tmax'],
    ofTheDay: ['tmax'],
    ofAdjacentDays: ['tmax - lag(tmax)', 'tmax - lead(tmax)', 'tmax - mean(tmax, 31)'],
  },
  { needs: ['tmin'], ofTheDay: ['tmin'] },
  { needs: ['tmean'], ofTheDay: ['tmean'], ofAdjacentDays: ['tmean - lag(tmean)', 'tmean - lead(tmean)'] },
  { needs: ['tmean', 'tmax', 'tmin'], ofTheDay: ['tmean - (tmax + tmin)/2'] },
  { needs: ['rh'], ofTheDay: ['rh', 'sqrt(max(100 - rh, 0))'], ofAdjacentDays: around('rh') },
  { needs: ['rain'], ofTheDay: [RAIN], ofAdjacentDays: [...around(RAIN), 'wet', ...around('wet'), 'mean(wet, 7)'] },
  { needs: ['cloud'], ofTheDay: ['cloud', 'sqrt(max(8 - cloud, 0))'], ofAdjacentDays: around('cloud') },
  {
    needs: ['pressure'],
    ofTheDay: [],
    ofAdjacentDays: ['pressure - mean(pressure, 31)', 'lead(pressure) - lag(pressure)'],
  },
  { needs: ['lst'], ofTheDay: ['lst'] },
  { needs: ['lst', 'tmax', 'tmin'], ofTheDay: ['lst - (tmax + tmin)/2'] },
  { needs: ['vpd'], ofTheDay: ['sqrt(max(vpd, 0))'] },
  ...SERIES_PROVIDERS.map(({ id, boundedClearness: clearness }) => ({
    needs: [id],
    ofTheDay: [clearness],
    ofAdjacentDays: [...around(clearness), ...[7, 31].map((days) => `mean(${clearness}, ${days})`)],
  })),
];

/** All that the station measures: `auto` and `discover` find out for themselves what helps. */
export function measuredInputs({ available }: Situation): string[] {
  return available.filter(isMeasured);
}

/** The measured variables that are there wherever these inputs are: naming `dt` brings tmax and tmin. */
export function measuredIn(inputs: readonly string[]): string[] {
  const plain = inputs.filter((input) => isMeasured(input) || isDerived(input));
  return [...new Set(plain.flatMap((name) => (isMeasured(name) ? [name] : madeFrom(name))))];
}

/** The inputs that are not plain variables of ours: expressions, and columns of the user's own. */
export function ownTerms(inputs: readonly string[]): string[] {
  return inputs.filter((input) => !isMeasured(input) && !isDerived(input) && variablesIn([input]).length > 0);
}

/** The expressions that `auto` learns from. Each is finite wherever the inputs are. */
export function featuresFor(inputs: readonly string[], resolution: Resolution): string[] {
  const measured = measuredIn(inputs);
  const terms = GROUPS.filter(({ needs }) => needs.every((name) => measured.includes(name))).flatMap(
    ({ ofTheDay, ofAdjacentDays = [] }) => (resolution === 'daily' ? [...ofTheDay, ...ofAdjacentDays] : ofTheDay),
  );
  return [...new Set([...terms, ...ownTerms(inputs), 'h0'])];
}
