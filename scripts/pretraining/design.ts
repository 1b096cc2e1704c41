// What the pretrained model is made of. Every choice here was made on networks that were left out of training.
import type { Resolution } from '../../src/data/dataset.js';
import { AUTUMN, SUMMER, SUN_HEIGHT } from '../../src/models/world/physics.js';
import { CLIMATE_DAYS } from '../../src/models/world/weather-stage.js';
import type { SkyTerm } from '../../src/models/world/weights.js';
import type { NetworkOptions } from '../../src/numeric/network.js';

export interface Design {
  readonly features: readonly string[];
  /** Features that need a record with all seasons. */
  readonly climateFeatures: readonly string[];
  readonly rows: number;
  readonly nets: number;
  readonly net: Omit<NetworkOptions, 'seed'>;
  readonly skyRows: number;
  readonly skyTerms: readonly SkyTerm[];
  /** Terms that would only add a network's bias to what sunshine tells. */
  readonly termsWithoutSunshine: readonly SkyTerm[];
  /** The ridge penalty, as a share of each term's own variation. */
  readonly skyPenalty: number;
}

const RANGE = 'sqrt(max(dt, 0))';
const RAIN = 'ln(1 + max(rain, 0))';
/** Gauges differ in the smallest amount that they report, so a trace counts as only partly wet. */
const WET = 'max(0, min(1, rain))';
const DRYNESS = 'sqrt(max(100 - rh, 0))';
const SUNSHINE = 'max(0, min(1, s))';
const CLOUD = 'max(0, min(1, cloud/8))';

const month = (term: string): string => `mean(${term}, 31)`;
const climate = (term: string): string => `mean(${term}, ${CLIMATE_DAYS})`;
const anomaly = (term: string): string => `(${term} - ${month(term)})`;
const beside = (term: string): string[] => [`lag(${term})`, `lead(${term})`];
const times = (factor: SkyTerm['times'], expressions: readonly string[]): SkyTerm[] =>
  expressions.map((expression) => ({ expression, times: factor }));

const PLACE: readonly string[] = [SUN_HEIGHT, 'daylength', SUMMER, AUTUMN, 'sqrt(max(altitude, 0))'];
const SEASON_AGAINST_CLIMATE: readonly string[] = [
  climate(RANGE),
  `${month('tmax + tmin')} - ${climate('tmax + tmin')}`,
  climate(RAIN),
];

/** The day's temperature range against those of its season, in standard deviations. */
const RANGE_SCORE = `(${anomaly('dt')}/sqrt(0.2 + mean(${anomaly('dt')}^2, 63)))`;
const covariance = (one: string, other: string): string => `mean(${one}*${other}, 91)`;
const variance = (name: string): string => `mean(${anomaly(name)}^2, 91)`;
/**
 * Cloud lowers tmax and raises tmin, while a change of wind moves both alike. These tell a cloudy season from a sunny
 * coast, whose range is small too.
 */
const CAUSES_OF_RANGE: readonly string[] = [
  `${covariance(anomaly('tmax'), anomaly('tmin'))}/sqrt(0.1 + ${variance('tmax')}*${variance('tmin')})`,
  `ln((0.2 + ${variance('tmax')})/(0.2 + ${variance('tmin')}))`,
  `sqrt(mean(${anomaly('tmax')}^2, 63))`,
  `${covariance(anomaly('dt'), `lag(${anomaly('dt')})`)}/(0.2 + ${variance('dt')})`,
  `${covariance(anomaly('dt'), '(lead(tmin) - tmin)')}/(0.2 + ${variance('dt')})`,
];
/** Clouds are thinner over high ground. Only one mountain station supports this above 1,200 m, so it is capped. */
const HEIGHT = 'min(altitude, 2000)/1000';

const SUNSHINE_TERMS: readonly SkyTerm[] = [
  ...times('one', ['1', SUN_HEIGHT]),
  ...times('clearSky', [
    '1',
    SUNSHINE,
    `sqrt(${SUNSHINE})`,
    `${SUNSHINE}*${SUN_HEIGHT}`,
    `(1 - ${SUNSHINE})*${HEIGHT}`,
  ]),
];
const CLOUD_TERMS: readonly SkyTerm[] = [
  ...times('clearSky', [CLOUD, `${CLOUD}^3`, `${CLOUD}*${SUN_HEIGHT}`, `${CLOUD}^2*${HEIGHT}`]),
  ...times('weather', [CLOUD]),
];

export const DESIGNS: Readonly<Record<Resolution, Design>> = {
  daily: {
    features: [
      ...PLACE,
      RANGE,
      month(RANGE),
      `${RANGE}/(0.1 + ${month(RANGE)})`,
      ...beside(anomaly(RANGE)),
      `mean(${RANGE}, 7) - ${month(RANGE)}`,
      `sqrt(${month(`${anomaly(RANGE)}^2`)})`,
      RANGE_SCORE,
      ...beside(RANGE_SCORE),
      // In a sunny season most days are near the largest range, so the skewness is negative.
      `mean(${RANGE_SCORE}^3, 91)`,
      `${anomaly('(tmax - lead(tmin))')}/(1 + ${month('abs(dt)')})`,
      month('tmax + tmin'),
      anomaly('tmax'),
      anomaly('tmin'),
      ...['tmax', 'tmin'].flatMap((name) => beside(name).map((other) => `${name} - ${other}`)),
      month('abs(tmin - lag(tmin))'),
      ...CAUSES_OF_RANGE,
      RAIN,
      WET,
      ...beside(RAIN),
      ...beside(WET),
      `mean(${WET}, 7)`,
      month(WET),
      month(RAIN),
      DRYNESS,
      anomaly(DRYNESS),
      ...beside(DRYNESS).map((other) => `${DRYNESS} - ${other}`),
      month(DRYNESS),
    ],
    climateFeatures: [
      ...SEASON_AGAINST_CLIMATE,
      `sqrt(${climate(`${anomaly(RANGE)}^2`)})`,
      climate(`${RANGE_SCORE}^3`),
      `${RANGE}/(0.1 + ${climate(RANGE)})`,
      // These two tell on which day the station books its rain.
      climate(`${RANGE_SCORE}*${anomaly(RAIN)}`),
      climate(`${RANGE_SCORE}*(lead(${RAIN}) - lag(${RAIN}))`),
    ],
    rows: 330_000,
    nets: 6,
    net: { first: 48, second: 16, steps: 70_000, learningRate: 0.004, decay: 0.025 },
    skyRows: 20_000,
    skyTerms: [
      ...SUNSHINE_TERMS,
      ...times('weather', ['1', SUNSHINE]),
      ...times('clearSky', [
        `exp(-30*${SUNSHINE})`,
        month(SUNSHINE),
        beside(SUNSHINE).join(' + '),
        `${RAIN}*(1 - ${SUNSHINE})`,
        beside(anomaly(CLOUD)).join(' + '),
        // A departure from the month's mean is free of the habits of an observer or a network.
        ...[RANGE, DRYNESS, WET, CLOUD]
          .map(anomaly)
          .flatMap((term) => [term, `${term}*${SUNSHINE}`, `${term}*exp(-10*${SUNSHINE})`]),
      ]),
    ],
    termsWithoutSunshine: CLOUD_TERMS,
    skyPenalty: 2e-3,
  },
  monthly: {
    features: [...PLACE, RANGE, 'tmax + tmin', RAIN, DRYNESS],
    climateFeatures: [...SEASON_AGAINST_CLIMATE, climate(DRYNESS)],
    rows: 60_000,
    nets: 6,
    net: { first: 24, second: 16, steps: 15_000, learningRate: 0.004, decay: 0.08 },
    skyRows: 8000,
    skyTerms: SUNSHINE_TERMS,
    termsWithoutSunshine: [...CLOUD_TERMS, ...times('weather', ['1'])],
    skyPenalty: 0.02,
  },
};
