// What the providers have learnt, in a model file. The file lists each provider's states, and a fit has an index.
import type { Dataset } from '../data/dataset.js';
import type { NetworkState } from './neighbours/network.js';
import type { ComputedProvider, FittedFeatures } from './provider.js';
import { COMPUTED_PROVIDERS } from './providers.js';
import type { Features } from './surroundings.js';

/** The providers' keys at the top of a model file. */
export interface SavedFeatureStates {
  readonly networks?: readonly NetworkState[];
}

/** The providers' keys in one of its fits. */
export interface SavedFeatureIndices {
  readonly network?: number;
}

function keysOf({ id, storedKeys }: ComputedProvider): { states: 'networks'; index: 'network' } {
  // The types name only the keys of released providers.
  return (storedKeys ?? { states: `${id}States`, index: `${id}State` }) as ReturnType<typeof keysOf>;
}

/** The keys for the top of a model file whose fits have these features, and the keys for each of the fits. */
export function saveFeatures(fits: readonly (Features | undefined)[]): {
  states: SavedFeatureStates;
  indicesOf(features: Features | undefined): SavedFeatureIndices;
} {
  const listOf = (provider: ComputedProvider): FittedFeatures[] => [
    ...new Set(fits.flatMap((features) => features?.get(provider) ?? [])),
  ];
  const used = COMPUTED_PROVIDERS.filter((provider) => listOf(provider).length > 0);
  return {
    states: Object.fromEntries(used.map((one) => [keysOf(one).states, listOf(one).map((fit) => fit.toJSON())])),
    indicesOf: (features) =>
      Object.fromEntries([...(features ?? [])].map(([one, fit]) => [keysOf(one).index, listOf(one).indexOf(fit)])),
  };
}

/** The providers that a saved model uses. */
export function savedProviders(saved: SavedFeatureStates): ComputedProvider[] {
  return COMPUTED_PROVIDERS.filter((provider) => saved[keysOf(provider).states] !== undefined);
}

/** Restores the providers of a saved model for these stations, and returns the features of each of its fits. */
export function restoreFeatures(saved: SavedFeatureStates, dataset: Dataset): (fit: SavedFeatureIndices) => Features {
  const restored = savedProviders(saved).map((provider) => ({
    provider,
    fits: (saved[keysOf(provider).states] ?? []).map((state) => provider.restore(state, dataset)),
  }));
  return (fit) =>
    new Map(
      restored.flatMap(({ provider, fits }) => {
        const index = fit[keysOf(provider).index];
        return index === undefined ? [] : [[provider, fits[index]] as const];
      }),
    );
}
