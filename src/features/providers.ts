import { type VariableInfo, variableInfo } from '../data/variables.js';
import { neighbours } from './neighbours/provider.js';
import type { ComputedProvider, SeriesProvider } from './provider.js';
import { satellite } from './satellite/provider.js';

const COMPUTED = [neighbours] as const;
const SERIES = [satellite] as const;

export const COMPUTED_PROVIDERS: readonly ComputedProvider[] = COMPUTED;
export const SERIES_PROVIDERS: readonly (SeriesProvider & { readonly id: SeriesId })[] = SERIES;

/** The key of a data source that names the files of a series. */
export type SeriesId = (typeof SERIES)[number]['id'];

/** A switch for each computed provider. Experiments, model entries, `fill` and run.json all have this shape. */
export type ProviderSwitches = { readonly [Id in (typeof COMPUTED)[number]['id']]?: boolean };

/** The provider that computes a column; undefined for any other variable. */
export function providerOf(column: string): ComputedProvider | undefined {
  return COMPUTED_PROVIDERS.find(({ columns }) => Object.hasOwn(columns, column));
}

/** Whether a provider computes this column. It then has a value on every row. */
export function isComputed(column: string): boolean {
  return providerOf(column) !== undefined;
}

/** The label and the unit of any variable or computed column. Undefined for a user's own column. */
export function inputInfo(name: string): VariableInfo | undefined {
  return providerOf(name)?.columns[name] ?? variableInfo(name);
}

/** The providers that are switched on. The first of these settings that has a provider's switch decides. */
export function switchedOn(...settings: readonly (ProviderSwitches | undefined)[]): ComputedProvider[] {
  return COMPUTED_PROVIDERS.filter(({ id }) =>
    settings.map((switches) => switches?.[id as keyof ProviderSwitches]).find((value) => value !== undefined),
  );
}

export function switchesFor(providers: readonly ComputedProvider[], value: boolean = true): ProviderSwitches {
  return Object.fromEntries(providers.map(({ id }) => [id, value]));
}

/** The providers that a model uses: those that are switched on, and those of which it names a column. */
export function providersFor(switches: ProviderSwitches, variables: readonly string[]): ComputedProvider[] {
  const used = [...switchedOn(switches), ...variables.map(providerOf)];
  return COMPUTED_PROVIDERS.filter((provider) => used.includes(provider));
}
