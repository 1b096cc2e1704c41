import { listed, rounded } from '../../common/wording.js';
import { quantile } from '../../evaluation/quantile.js';
import { CLASSIC_SCORES, scoreIn } from '../../evaluation/scores.js';
import { type Block, type Content, type Figure, figure, introduced, paragraph, table } from '../document.js';
import { BOX_LEGEND, BOX_SHARES, boxPlots } from '../figures/boxes.js';
import { heatMap } from '../figures/fields.js';
import { stationMap } from '../figures/map.js';
import { stationLabel, UNIT } from '../labels.js';
import { requireName } from '../selection.js';
import { rmseAt, sharedStations, winsOf } from '../standings.js';
import type { SplitView, View } from '../view.js';
import { providerColumns, scoreColumn } from './ranking.js';

/** Percentiles over fewer stations say little. */
const FEWEST_FOR_SPREAD = 10;

function winsTable(view: View, split: SplitView): Block[] {
  const wins = winsOf(split.byStation());
  const providers = providerColumns(view);
  return table(
    'wins',
    `Wins and mean rank by ${split.score.name} over the stations, among the models that ran at each station${split.wholeTag}`,
    [
      'Model',
      { header: 'Wins', digits: 0, shortfall: (count) => -count },
      { header: 'Mean rank', digits: 2, shortfall: Math.abs },
      { header: 'Stations', digits: 0 },
      ...providers.columns,
    ],
    wins.length > 1
      ? wins.map(({ model, wins: count, meanRank, stations }) => [
          model,
          count,
          meanRank,
          stations,
          ...providers.cells(model),
        ])
      : [],
  );
}

function spread({ keyOf }: View, split: SplitView): [sentence: Block[], figure: Figure[]] {
  const stations = sharedStations(split, [split.best.model]);
  if (stations.length < FEWEST_FOR_SPREAD) return [[], []];
  const errorsOf = (model: string): number[] => stations.map((id) => rmseAt(split, model, [id]));
  const boxes = split.leaders.map(({ model }) => ({
    ...keyOf(model),
    quantiles: BOX_SHARES.map((share) => quantile(errorsOf(model), share)),
  }));
  const [low, , median, , high] = boxes[0].quantiles.map((value) => rounded(value, 3));
  const text = `Over the ${stations.length} stations, the RMSE of ${split.best.model} has a median of ${median} ${UNIT}. Its 5th and 95th percentiles are ${low} and ${high} ${UNIT}.`;
  const title = `Spread of RMSE over the stations${split.tag}. ${BOX_LEGEND}`;
  return [[paragraph(text)], [figure('station-spread', title, boxPlots(boxes, `RMSE at a station (${UNIT})`))]];
}

function winsSentence(split: SplitView): string {
  const wins = winsOf(split.byStation());
  const named = wins.filter(({ model, wins: count }, at) => (at < 3 && count > 0) || model === split.best.model);
  const parts = named.map(
    ({ model, wins: count, meanRank }) => `${model} at ${count} (mean rank ${rounded(meanRank, 1)})`,
  );
  return wins.length > 1
    ? `The models were also ranked at each of the ${split.whole.stations} stations. The first rank went to ${listed(parts)}. The errors differ from station to station.`
    : 'The error differs from station to station.';
}

/** The scores of one model at each station: of the best, or of the one that the settings choose. */
function stationTable(view: View, split: SplitView): Block[] {
  const { station_model: chosen } = view.settings;
  const scored = [...split.whole.atStations.keys(), ...split.unranked.map(({ model }) => model)];
  const model = chosen === undefined ? split.best.model : requireName('model', String(chosen), [...new Set(scored)]);
  const rows = new Map(
    view.metrics.filter((row) => row.model === model && row.split === split.split).map((row) => [row.station, row]),
  );
  const stations = view.stations.filter(({ id }) => rows.has(id));
  return table(
    'stations',
    `Scores of ${model} at each station${split.wholeTag}. Errors in ${UNIT}`,
    ['Station', { header: 'n', digits: 0 }, ...CLASSIC_SCORES.map((score) => scoreColumn(score)), 'Best model there'],
    (stations.length > 1 || chosen !== undefined ? stations : []).map((station) => {
      const row = rows.get(station.id);
      return [
        stationLabel(station),
        row?.n,
        ...CLASSIC_SCORES.map(({ id }) => scoreIn(row, id)),
        split.byStation().get(station.id)?.[0].model,
      ];
    }),
  );
}

export function stationsContent(view: View): Content {
  const split = view.main;
  if (!split) return {};
  const { whole, best, leaders, wholeTag: tag } = split;
  const { atStations } = whole;
  const errorAt = (model: string, id: string): number => rmseAt(whole, model, [id]);
  const stations = view.stations.filter(({ id }) => atStations.get(best.model)?.has(id));
  if (stations.length < 2) return { more: stationTable(view, split) };
  const labels = leaders.map(({ model }) => model);
  const byError = stations.map(({ id }) => id).sort((a, b) => errorAt(best.model, a) - errorAt(best.model, b));
  const bestAt = (id: string): string => split.byStation().get(id)?.[0].model ?? best.model;
  const placed = view.stations.flatMap(({ id, latitude, longitude }) =>
    longitude === undefined || !split.byStation().has(id)
      ? []
      : [{ id, latitude, longitude, rmse: errorAt(best.model, id), winner: view.keyOf(bestAt(id)) }],
  );
  const hasWinners = new Set(placed.map(({ winner }) => winner.label)).size > 1;
  const mapTitle = `The RMSE of ${best.model}${hasWinners ? ' (top) and the best model (bottom)' : ''} at each station${tag}. Coastlines: Natural Earth`;
  const [sentence, boxes] = spread(view, split);
  const map = placed.length > 1 ? [figure('map', mapTitle, stationMap(placed, view.land, hasWinners))] : [];
  const errors = labels.map((model) => byError.map((id) => errorAt(model, id)));
  const heat = [
    figure('heat-map', `RMSE by model and station${tag}`, heatMap(labels.map(view.marked), byError, errors)),
  ];
  const [shown, other] = boxes.length > 0 ? [boxes, heat] : [heat, []];
  return {
    main: [...sentence, ...introduced(winsSentence(split), [...shown, ...map])],
    more: [
      ...[...other, ...winsTable(view, split), ...stationTable(view, split)],
      ...table(
        'rmse-by-station',
        `RMSE of the leading models at each station${tag}, in ${UNIT}`,
        ['Station', ...labels.map((header) => ({ header, digits: 3 }))],
        stations.map(({ id }) => [id, ...labels.map((model) => errorAt(model, id))]),
        true,
      ),
    ],
  };
}
