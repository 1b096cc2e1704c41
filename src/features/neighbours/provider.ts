import { type Diagnostic, warning } from '../../common/diagnostics/diagnostic.js';
import { counted, listed } from '../../common/wording.js';
import type { Dataset, StationRecord } from '../../data/dataset.js';
import { variable } from '../../data/derived.js';
import type { Rows } from '../../data/rows.js';
import { hasRadiation } from '../../evaluation/periods.js';
import { addScaled, difference, product } from '../../numeric/vector.js';
import type { ComputedProvider, FittedFeatures, FoldData, Prior } from '../provider.js';
import { faultNotes } from './fault-notes.js';
import { NEARBY_COLUMNS, nearbyInputs, weatherBehind, withNearbyColumns } from './nearby-columns.js';
import { areTwins } from './nearest.js';
import { Network, type NetworkState } from './network.js';
import { assessNetwork, isolation, reviewNetwork } from './reach.js';

/** The share of the neighbours' residual that carries over. Their model is simpler than `world`, so it leaves more. */
const RESIDUAL_SHARE = 0.8;
/** No more than this share of rows without a neighbour is not worth a warning. */
const RARE = 0.003;

function featuresOf(network: Network): FittedFeatures {
  return {
    inputs: nearbyInputs(network.variables),
    extend: (record) => withNearbyColumns(network, record),
    toJSON: () => network.toJSON(),
  };
}

function fit({ dataset, train, unseen }: FoldData, variables: readonly string[]): FittedFeatures {
  // A test station's record may also be there under another id.
  const stations = dataset.filter((one) => !unseen?.some((other) => one === other || areTwins(one, other)));
  const visible = new Set(stations);
  const spans = train.filter((span) => visible.has(span.record) && hasRadiation(span));
  return {
    ...featuresOf(Network.learn(stations, spans, { variables, knowsStations: !unseen })),
    leaks: (record) => !visible.has(record) && !unseen?.includes(record),
  };
}

function absenceWarnings(state: NetworkState, record: StationRecord, dataset: Dataset): Diagnostic[] {
  const { id } = record.station;
  const [, expected = []] = state.neighbours.find(([station]) => station === id) ?? [];
  const stations = expected.filter((other) => !dataset.some(({ station }) => station.id === other));
  const rows = variable(record, 'nearby_weight').filter((weight) => weight === 0).length;
  const place = { station: id };
  const lacking = `${id}: the data lacks its neighbours ${listed(stations, 5)}. Give their files too, or expect larger errors.`;
  const alone = `${id}: no neighbour has radiation on ${counted(rows, 'row')}. The errors there are larger than the intervals say.`;
  return [
    ...(stations.length > 0 ? [warning('neighbours-absent', lacking, { place, values: { stations } })] : []),
    ...(rows > RARE * record.dates.length
      ? [warning('rows-without-neighbours', alone, { place, values: { rows } })]
      : []),
  ];
}

function restore(saved: unknown, dataset: Dataset): FittedFeatures {
  const state = saved as NetworkState;
  return {
    ...featuresOf(new Network(state, dataset)),
    warnings: (record) => [
      ...absenceWarnings(state, record, dataset),
      ...faultNotes(
        dataset.filter(({ station }) => station.id === record.station.id),
        dataset,
      ),
    ],
  };
}

function adjustPrior(prior: Prior, rows: Rows, inputs: readonly string[]): Prior {
  const [clearness, alternatives] = [prior.clearness.slice(), [...prior.alternatives]];
  if (inputs.includes('nearby_residual')) {
    alternatives.push(rows.column('nearby_residual'));
    addScaled(clearness, RESIDUAL_SHARE, rows.column('nearby_residual'));
  }
  if (inputs.includes('nearby_clearness') && inputs.includes('nearby_weight'))
    alternatives.push(product(difference(rows.column('nearby_clearness'), clearness), rows.column('nearby_weight')));
  return { clearness, alternatives };
}

/** The same day at the other stations. */
export const neighbours = {
  id: 'neighbours',
  noun: 'neighbouring stations',
  columns: NEARBY_COLUMNS,
  mark: '†',
  legend: '† marks a model that also uses the same day at neighbouring stations',
  methods: ({ names }) =>
    `The measurements of the same day at neighbouring stations, including their radiation, were available to ${names}, and to no other model.`,
  importanceCaveat:
    "One of the neighbours' inputs is also made from the station's own weather. Their bar therefore includes much that belongs to the other instruments.",
  fit,
  restore,
  needs: weatherBehind,
  obstacle: isolation,
  review: reviewNetwork,
  adjustPrior,
  filling: {
    assess: assessNetwork,
    strength: 'nearby_weight',
    baseline: 'nearby',
    gain: { withWeather: 0.75, alone: 0.62 },
  },
  storedKeys: { states: 'networks', index: 'network' },
} as const satisfies ComputedProvider;
