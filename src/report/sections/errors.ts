import { counted, listed, rounded } from '../../common/wording.js';
import type { RankedModel } from '../../evaluation/ranking.js';
import {
  type Content,
  columnsOf,
  type Figure,
  figure,
  introduced,
  numbers,
  type Picker,
  type Table,
  table,
} from '../document.js';
import { groupedBars } from '../figures/bars.js';
import { BOX_LEGEND, BOX_SHARES, boxPlots } from '../figures/boxes.js';
import { monthlyLines, monthlyPanels } from '../figures/lines.js';
import { INK, MONTH_NAMES } from '../figures/plot.js';
import { type ScatterPanel, scatterPlots } from '../figures/scatter.js';
import { yearOfDays } from '../figures/series.js';
import { isCrowded, taylorDiagram } from '../figures/taylor.js';
import { RADIATION_AXIS, rowNoun, stationLabel, UNIT, yearsLabel } from '../labels.js';
import { type PredictionSummary, SKIES, type Tally } from '../prediction-summary.js';
import { seasonsAt } from '../solar-climate.js';
import type { SplitView, View } from '../view.js';

/** Station-years that the page carries for the picker of the main split. Each further split gets a tenth. */
const MOST_PICKABLE = 1200;
const MOST_PICKERS = 4;
const MEASURES = ['rmse', 'mbe'] as const;
const SKY_NAMES = SKIES.map(({ name, below }, at) => {
  const from = SKIES[at - 1]?.below;
  return `${name}, ${at === 0 ? `K < ${below}` : below < 1 ? `${from} to ${below}` : `K ≥ ${from}`}`;
});

/** Leaders with their styles and the summaries of their predictions. */
function shownModels(
  { keyOf }: View,
  { summaries, featured }: SplitView,
  rows: readonly RankedModel[] = featured,
): ScatterPanel[] {
  return rows.map(({ model }) => ({ ...keyOf(model), summary: summaries.get(model) as PredictionSummary }));
}

function monthlyMeans(
  summary: PredictionSummary | undefined,
  station: string,
  year: number,
  key: 'measured' | 'estimated',
): (number | null)[] {
  return MONTH_NAMES.map((_, month) => {
    const tally = summary?.byStationMonth.get(station)?.get(12 * year + month);
    return tally ? Math.round((100 * tally[key]) / tally.rows) / 100 : null;
  });
}

/** The year that the settings ask for, or else the last one that has at least half as many rows as the fullest. */
function shownYear({ settings }: View, summary: PredictionSummary, station: string): number {
  const rows = new Map<number, number>();
  for (const [month, tally] of summary.byStationMonth.get(station) ?? []) {
    const year = Math.floor(month / 12);
    rows.set(year, (rows.get(year) ?? 0) + tally.rows);
  }
  if (settings.year !== undefined && rows.has(settings.year)) return settings.year;
  const fullest = Math.max(...rows.values());
  return Math.max(...[...rows].flatMap(([year, count]) => (2 * count >= fullest ? [year] : [])));
}

function dailyFigure(view: View, split: SplitView): Figure[] {
  const [{ label, colour, summary }] = shownModels(view, split);
  const station = [view.station, ...view.stations].find(({ id }) => summary.byStationMonth.has(id));
  if (!station || view.record.experiment.resolution !== 'daily') return [];
  const year = shownYear(view, summary, station.id);
  const dates = summary.shownRows.map(({ date }) => date);
  const series = [
    {
      label: 'measured',
      colour: '#b5b5b5',
      width: 2.6,
      dates,
      values: summary.shownRows.map(({ measured }) => measured),
    },
    { label, colour, dates, values: summary.shownRows.map(({ estimated }) => estimated) },
  ];
  const title = `Daily radiation, measured and estimated: ${stationLabel(station)}, ${year}${split.wholeTag}`;
  return [figure('daily', title, yearOfDays(series, year))];
}

/** The figures that set all leading models side by side. */
function overviews(view: View, split: SplitView): Figure[] {
  const { tag } = split;
  const models = shownModels(view, split, split.leaders);
  const points = models
    .map(({ summary, ...key }) => {
      const { r2, slope, deviationRatio } = summary.total.regression();
      return { ...key, correlation: Math.sign(slope) * Math.sqrt(Math.min(1, r2)), deviation: deviationRatio };
    })
    .filter(({ correlation, deviation }) => Number.isFinite(correlation + deviation));
  const boxes = models.map(({ summary, ...key }) => ({ ...key, quantiles: summary.errorQuantiles(BOX_SHARES) }));
  const taylor = `Taylor diagram${tag}, after Taylor 2001. The dashed circles show the RMSE without the bias, divided by the measured standard deviation${isCrowded(points) ? '. The lower panel shows the same points on a finer scale' : ''}`;
  return [
    ...(points.length > 0 ? [figure('taylor', taylor, taylorDiagram(points))] : []),
    figure(
      'error-boxes',
      `Box plots of the error${tag}. ${BOX_LEGEND}`,
      boxPlots(boxes, `Estimated − measured (${UNIT})`),
    ),
  ];
}

function monthlyFigures(view: View, split: SplitView): Figure[] {
  const models = shownModels(view, split);
  const { summary } = models[0];
  const scored = view.stations.filter(({ id }) => summary.byStationMonth.has(id));
  const station = scored.includes(view.station) ? view.station : scored[0];
  if (!station) return [];
  const yearsAt = (id: string): number[] =>
    [...new Set([...(summary.byStationMonth.get(id)?.keys() ?? [])].map((month) => Math.floor(month / 12)))].sort(
      (a, b) => a - b,
    );
  const year = shownYear(view, summary, station.id);
  const linesAt = (id: string, own: number): (number | null)[][] => [
    monthlyMeans(summary, id, own, 'measured'),
    ...models.map((model) => monthlyMeans(model.summary, id, own, 'estimated')),
  ];
  const room = split === view.main ? MOST_PICKABLE : MOST_PICKABLE / 10;
  const pickable = scored.filter((own, at) => at < room || own === station);
  const stations: Picker['stations'] = pickable.map((own) => {
    const years = [
      ...yearsAt(own.id).slice(-Math.max(1, Math.floor(room / pickable.length))),
      ...(own === station ? [year] : []),
    ];
    return {
      label: stationLabel(own),
      years: Object.fromEntries(years.map((one) => [yearsLabel(one), linesAt(own.id, one)])),
    };
  });
  const most = stations
    .flatMap(({ years }) => Object.values(years).flat(2))
    .reduce((a: number, b) => Math.max(a, b ?? 0), 1);
  const shown = linesAt(station.id, year);
  const lines = [{ label: 'measured', colour: INK }, ...models].map((key, at) => ({ ...key, values: shown[at] }));
  const { svg, x, y } = monthlyLines(lines, RADIATION_AXIS, most);
  const place = `${stationLabel(station)}, ${yearsLabel(year)}${split.wholeTag}`;
  const picked = {
    ...figure(split.id('monthly'), `Monthly means, measured and estimated: ${place}`, svg),
    picker: {
      title: `Monthly means, measured and estimated${split.tag}`,
      stations,
      station: pickable.indexOf(station),
      year: yearsLabel(year),
      x,
      y,
    },
  };
  const panels = split.leaders.map(({ model }) => ({
    title: view.marked(model),
    colour: view.keyOf(model).colour,
    dots: shown[0],
    curve: monthlyMeans(split.summaries.get(model), station.id, year, 'estimated').map(
      (value, at) => [at + 1, value ?? Number.NaN] as const,
    ),
  }));
  const each = (): Figure =>
    figure(
      'monthly-by-model',
      `Monthly means of each leading model: ${place}`,
      monthlyPanels(panels, RADIATION_AXIS, ['measured', 'estimated']),
    );
  return split === view.main && panels.length > Math.min(3, models.length) ? [picked, each()] : [picked];
}

function scatterFigure(id: string, panels: readonly ScatterPanel[], tag: string): Figure {
  const [{ points, total }] = panels.map(({ summary }) => summary);
  const sample =
    points.length < total.rows
      ? `. ${counted(points.length, 'point')} at even steps are drawn; the line and the scores are of all rows`
      : '';
  const title = `Estimated against measured radiation: ${listed(panels.map(({ label }) => label))}${tag}${sample}`;
  const scores = panels.map(
    ({ label, summary }) => `${label} has an RMSE of ${rounded(summary.total.rmse, 2)} ${UNIT}`,
  );
  return figure(
    id,
    title,
    scatterPlots(panels),
    `Scatter plots of estimated against measured radiation, with the 1:1 line and the fitted line. ${listed(scores)}.`,
  );
}

/** For each of RMSE and MBE, a figure by month and one by sky condition. */
function breakdownFigures(view: View, split: SplitView): [byMonth: Figure[], bySky: Figure[]] {
  const models = shownModels(view, split);
  const names = listed(models.map(({ label }) => label));
  const parts = MEASURES.map((name) => {
    const [score, axis] = [name.toUpperCase(), `${name.toUpperCase()} (${UNIT})`];
    const byMonth = models.map(({ summary, ...key }) => ({
      ...key,
      values: MONTH_NAMES.map((_, at) => summary.byMonth.get(at + 1)?.[name] ?? null),
    }));
    const bySky = models.flatMap(({ summary }, series) =>
      [...summary.bySky].map(([group, tally]) => ({ group, series, value: tally[name] })),
    );
    return [
      figure(
        `${name}-by-month`,
        `${score} by month${split.tag}`,
        monthlyLines(byMonth, axis).svg,
        `Lines of the ${score} from January to December, for ${names}.`,
      ),
      figure(
        `${name}-by-sky`,
        `${score} by sky condition${split.tag}. The bars are in the order of the legend`,
        groupedBars(bySky, SKY_NAMES, models, { x: 'Sky, by measured clearness K', y: axis }),
      ),
    ];
  });
  return [parts.map(([byMonth]) => byMonth), models[0].summary.bySky.size > 1 ? parts.map(([, bySky]) => bySky) : []];
}

interface Grouping {
  readonly id: string;
  readonly title: string;
  readonly names: readonly string[];
  readonly note: string;
  tallies(summary: PredictionSummary): ReadonlyMap<number, Tally>;
}

function groupings(view: View): Grouping[] {
  const seasons = seasonsAt(view, view.station);
  const months = seasons
    .map(([name, own]) => `${name} is ${own.map((month) => MONTH_NAMES[month - 1]).join(', ')}`)
    .join('; ');
  const isMixed = !view.settings.seasons && new Set(view.stations.map(({ latitude }) => latitude < 0)).size > 1;
  return [
    {
      id: 'by-season',
      title: 'season',
      names: seasons.map(([name]) => name),
      tallies: ({ bySeason }) => bySeason,
      note: isMixed ? "The seasons are those of each station's hemisphere." : `Here ${months}.`,
    },
    {
      id: 'by-sky',
      title: 'sky condition',
      names: SKIES.map(({ name }) => name),
      tallies: ({ bySky }) => bySky,
      note: `By the measured clearness index K: ${SKY_NAMES.join('; ')}. Sorting by the measurement makes every model seem too high when overcast and too low when clear.`,
    },
  ];
}

function breakdownTable(
  view: View,
  { leaders, summaries, best, tag }: SplitView,
  { id, title, names, note, tallies }: Grouping,
): Table[] {
  const of = (model: string): ReadonlyMap<number, Tally> => tallies(summaries.get(model) as PredictionSummary);
  const groups = [...names.keys()].filter((at) => of(best.model).has(at));
  const counts = groups.map(
    (at) => `${names[at]} ${counted(of(best.model).get(at)?.rows ?? 0, rowNoun(view.record.experiment.resolution))}`,
  );
  const columns = MEASURES.flatMap((name) =>
    groups.map((at) => ({ header: `${name.toUpperCase()} ${names[at]}`, digits: 3, shortfall: Math.abs })),
  );
  const cells = (model: string): (number | undefined)[] =>
    MEASURES.flatMap((name) => groups.map((at) => of(model).get(at)?.[name]));
  const rows = groups.length > 0 ? leaders.map(({ model }) => [model, ...cells(model)]) : [];
  const sizes = groups.map((at) => of(best.model).get(at)?.rows);
  return table(id, `Errors by ${title}${tag}, in ${UNIT}`, ['Model', ...columns], rows, {
    note: `${note} The rows are: ${listed(counts, 12)}.`,
    full: {
      columns: columnsOf(['Model', ...columns, ...numbers(0, ...groups.map((at) => `n ${names[at]}`))]),
      rows: rows.map((row) => [...row, ...sizes]),
    },
  });
}

/** Such as `from 0.5 in winter to 1.5 in summer`. Undefined where there is one group. */
function extremes(
  summary: PredictionSummary,
  { names, tallies }: Grouping,
  words: (name: string) => string,
): string | undefined {
  const sorted = [...tallies(summary)]
    .sort(([, a], [, b]) => a.rmse - b.rmse)
    .map(([at, { rmse }]) => `${rounded(rmse, 2)} ${words(names[at])}`);
  return sorted.length > 1 ? `from ${sorted[0]} to ${sorted.at(-1)}` : undefined;
}

export function errorsContent(view: View): Content {
  const { main, splits } = view;
  if (!main) return {};
  const models = shownModels(view, main);
  const [[rmseByMonth, mbeByMonth], bySky] = breakdownFigures(view, main);
  const [seasons, skies] = groupings(view);
  const tables = [seasons, skies].flatMap((grouping) => breakdownTable(view, main, grouping));
  const [monthly, ...otherMonthly] = [...new Set([main, ...splits])]
    .slice(0, MOST_PICKERS)
    .flatMap((split) => monthlyFigures(view, split));
  const ranges = [
    extremes(models[0].summary, seasons, (name) => `in ${name}`),
    extremes(models[0].summary, skies, (name) => `under ${name} skies`),
  ].flatMap((text) => text ?? []);
  const { slope } = models[0].summary.total.regression();
  const line = Number.isFinite(slope)
    ? `The line through the estimates of ${main.best.model} has a slope of ${rounded(slope, 3)}, where a perfect model has 1.`
    : 'The estimates are set against the measurements.';
  const range =
    ranges.length > 0
      ? `The RMSE of ${main.best.model}, in ${UNIT}, ranges ${ranges.join(', and ')}.`
      : 'The errors were also taken month by month.';
  // The figures of Shapley values take its place in the main text.
  const [shownMonthly, spare] = view.shapley.length > 0 && main.stations > 1 ? [[], [monthly]] : [[monthly], []];
  const seed = view.repeats.length > 0 ? ', with the first seed' : '';
  const single = [main.best, main.bestFormula, ...main.featured].flatMap((row) => row ?? []);
  return {
    main: [
      ...introduced(line, [scatterFigure('scatter-panels', models, main.tag + seed)]),
      { kind: 'paragraph', text: range, about: [rmseByMonth, ...tables] },
      rmseByMonth,
      ...introduced(`The monthly means are shown for one station and year.`, shownMonthly.filter(Boolean)),
    ],
    more: [
      ...[...tables, ...overviews(view, main), ...dailyFigure(view, main)],
      ...shownModels(view, main, [...new Set(single)].slice(0, 2)).map((panel, at) =>
        scatterFigure(at === 0 ? 'scatter' : 'scatter-2', [panel], main.tag + seed),
      ),
      ...[mbeByMonth, ...bySky, ...spare, ...otherMonthly].filter(Boolean),
    ],
  };
}
