// What the page of each benchmark in results/ shows: on which stations it is carried out, and with which tables and figures.
import type { Experiment } from '../src/config/schema.js';

/** One run of a study's protocol. */
export interface Site {
  /** The folder of its figures. */
  readonly id: string;
  readonly title: string;
  readonly remark?: string;
  /** A shipped benchmark. Without it, the study's file runs with `changes` on data that no service offers. */
  readonly benchmark?: string;
  /** Shown in the figures of one station. The default is the first. */
  readonly station?: string;
  /** Keys that take the place of the file's. */
  readonly changes?: Partial<Experiment>;
  /** The first site also gets those that answer a published table. */
  readonly tables: readonly string[];
  /** Our figures, under a heading that names the figures of the paper that they answer. */
  readonly figures: Readonly<Record<string, readonly string[]>>;
}

type Shown = Pick<Site, 'tables' | 'figures'>;

const inSwitzerland = (benchmark: string): Omit<Site, keyof Shown> => ({
  id: 'switzerland',
  title: 'Switzerland',
  benchmark,
});
/** Those that have sunshine, temperatures and humidity beside their radiation. */
const KOREAN_STATIONS = [143, 136, 138, 155, 159, 192, 253, 255, 257, 263, 264, 276, 283].map((id) => `KR${id}`);

/** Two records with a summer monsoon, which are closer to Nepal's climate. A split replaces years that they lack. */
function monsoonSites(shown: Shown, splits: { india?: Experiment['split']; korea?: Experiment['split'] }): Site[] {
  const changes = (data: Experiment['data'], split: Experiment['split']): Partial<Experiment> => ({
    data: { ...data, stations: 'stations.csv' },
    ...(split && { split }),
  });
  return [
    {
      ...{ id: 'india', title: 'A monsoon station in India', ...shown },
      remark:
        'The clearest days at Patancheru reach a clearness index of only 0.64. The cause may be haze or a sensor that reads low.',
      changes: changes({ files: ['india.csv.gz'], credit: 'ICRISAT' }, splits.india),
    },
    {
      ...{ id: 'korea', title: 'Monsoon stations in Korea', station: 'KR143', ...shown },
      remark:
        'Years with a sensor that reads low were removed from this record, partly by their fit to sunshine. This favours the sunshine formulas.',
      changes: changes(
        { files: ['korea.csv.gz'], select: KOREAN_STATIONS, credit: 'Korea Meteorological Administration' },
        splits.korea,
      ),
    },
  ];
}

const fiveScores = (split: string): string[] =>
  ['rmse', 'mbe', 'mpe', 'r', 't'].map((score) => `score-${score}-${split}`);

const DAS_IN_KOREA: Experiment['split'] = [
  { name: '9-year', kind: 'in-sample', years: '2011-2019' },
  { name: '6-year', kind: 'in-sample', years: ['2011-2012', '2014-2017'] },
  { name: '1-year', kind: 'in-sample', years: 2011 },
];

const JOSHI_EARLIER: Experiment['split'] = [
  { name: 'three-years', kind: 'in-sample', years: '2015-2017' },
  { name: 'held-out', train: '2015-2016', test: 2017 },
];

const formulasAgainstLearners = (benchmark: string, id: string, title: string): Site[] => [
  {
    ...{ id, title, benchmark },
    tables: ['ranking-years', 'ranking-stations'],
    figures: { 'The best formula and the best learner': ['like-for-like'] },
  },
];

/** By the name of the experiment file. */
export const PAGES: Readonly<Record<string, readonly Site[]>> = {
  'empirical-vs-ml-usa': formulasAgainstLearners('empirical-vs-ml-usa', 'usa', 'The United States'),
  'empirical-vs-ml-switzerland': formulasAgainstLearners('empirical-vs-ml-switzerland', 'switzerland', 'Switzerland'),
  'das-2014-kathmandu': [
    {
      ...inSwitzerland('das-2014-kathmandu'),
      remark:
        "Tables 1 and 2 of the paper quote an assessment of Nepal's solar potential. They are not results of the study, and are not repeated here.",
      tables: ['splits'],
      figures: {
        "As the paper's Figures 2 to 6": fiveScores('9-year'),
        "As the paper's Figures 7 to 11": fiveScores('6-year'),
        "As the paper's Figures 12 to 16": fiveScores('1-year'),
      },
    },
    ...monsoonSites(
      { tables: ['ranking-9-year', 'splits'], figures: { 'Monthly means': ['monthly-9-year'] } },
      { korea: DAS_IN_KOREA },
    ),
  ],
  'limbu-2023-biratnagar': [
    {
      ...inSwitzerland('limbu-2023-biratnagar'),
      tables: ['ranking-next-year'],
      figures: {
        "As the paper's Figure 2": ['climate-trend'],
        "As the paper's Figure 3": ['climate-seasons-radiation', 'climate-seasons-sunshine'],
        "As the paper's Figure 4": ['monthly-first-year', 'monthly-next-year'],
      },
    },
    ...monsoonSites(
      {
        tables: ['coefficients-both-years', 'ranking-both-years', 'ranking-next-year'],
        figures: {
          "As the paper's Figures 2 to 4": ['climate-trend', 'climate-seasons-radiation', 'monthly-next-year'],
        },
      },
      {},
    ),
  ],
  'joshi-2021-lumle': [
    {
      ...inSwitzerland('joshi-2021-lumle'),
      tables: ['ranking-three-years', 'ranking-held-out', 'models'],
      figures: {
        "As the paper's Figure 2": ['monthly-by-model'],
        "As the paper's Figure 3": ['climate-temperature'],
        "As the paper's Figure 4": ['climate-humidity', 'climate-rain'],
      },
    },
    ...monsoonSites(
      {
        tables: ['coefficients-three-years', 'ranking-held-out'],
        figures: { "As the paper's Figures 3 and 4": ['climate-temperature', 'climate-rain'] },
      },
      { india: JOSHI_EARLIER, korea: JOSHI_EARLIER },
    ),
  ],
  'bolat-sahin-turkey': [
    {
      ...{ id: 'usa', title: 'The United States, with the inputs of the study', benchmark: 'bolat-sahin-usa' },
      tables: ['parameters', 'wins'],
      figures: {
        "As the paper's Figure 2": ['monthly'],
        'The spread over stations': ['station-spread', 'map', 'critical-difference'],
      },
    },
    {
      ...{
        id: 'europe',
        title: 'Switzerland and the Netherlands, with air temperature',
        benchmark: 'bolat-sahin-turkey',
      },
      remark:
        'These stations do not measure the land surface temperature, so the mean air temperature takes its place.',
      tables: ['ranking'],
      figures: {},
    },
  ],
};
