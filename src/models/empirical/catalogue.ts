import type { Capability } from '../model.js';
import type { FormulaDefinition } from './formula-model.js';

export interface CatalogueEntry extends FormulaDefinition {
  readonly id: string;
  readonly source: string;
  /** How the form is known. `unchecked`: from memory of the literature, and compared with no source. */
  readonly evidence: 'study' | 'reconstructed' | 'secondary' | 'unchecked';
  readonly note?: string;
  readonly capabilities?: readonly Capability[];
}

type Extras = Pick<CatalogueEntry, 'start' | 'bounds' | 'note' | 'capabilities'>;
type Row = readonly [id: string, formula: string, source: string, extras?: Extras];

const NIGHT_RANGE = 'D = max(tmax - (tmin + lead(tmin))/2, 0)';
const WET_DAYS = '1 + d*lag(wet) + e*wet + f*lead(wet)';
const LIU_SCOTT_START = { a: 0.7, b: 0.02, c: 2, d: 0, e: 0, f: 0, g: 0 };
const SATURATING: Extras = {
  bounds: { a: [0, 2] },
  note: 'Near the sea the curve may never level off, and a would grow without end.',
};
/** On a few monthly means the best curve may be a logarithm or a step, which a power of s reaches only in the limit. */
const EXPONENT = [0.1, 5] as const;
const CLASSIC: Extras = { capabilities: ['classic'] };
const MEAN_TEMPERATURE = { note: 'The study leaves its temperature undefined; it is taken to be the mean.' };

const FROM_THE_STUDIES: readonly Row[] = [
  ['angstrom-prescott', 'K = a + b*s', 'Ångström 1924; Prescott 1940', CLASSIC],
  ['ogelman', 'K = a + b*s + c*s^2', 'Ögelman et al. 1984'],
  ['ampratwum-dorvlo', 'K = a + b*ln(max(s, 0.01))', 'Ampratwum & Dorvlo 1999'],
  ['hargreaves', 'K = a + b*sqrt(dt)', 'Hargreaves et al. 1985', CLASSIC],
  [
    'tiwari-sangeeta',
    'K = A + B*s; A = -0.110 + 0.235*cos(phi) + 0.323*s; B = 1.449 - 0.553*cos(phi) - 0.694*s',
    'Tiwari & Sangeeta 1997',
    { note: 'For Biratnagar this gives A near 0.3 and B near 0.5, not the 0.13 and 0.24 that Limbu et al. print.' },
  ],
  ['garcia', 'K = a + b*dt/daylength', 'Garcia 1994'],
  ['swartman-ogunlade', 'K = a + b*s + c*rh', 'Swartman & Ogunlade 1967'],
  ['joshi-4', 'K = a + b*s + c*dt', 'Joshi et al. 2021'],
  ['joshi-5', 'K = a + b*s + c*tmean', 'Joshi et al. 2021', MEAN_TEMPERATURE],
  ['olomiyesan-oyedum', 'K = a + b*s + c*dt/daylength', 'Olomiyesan & Oyedum 2016'],
  ['abdalla', 'K = a + b*s + c*tmean + d*rh', 'Abdalla 1994', MEAN_TEMPERATURE],
  ['joshi-8', 'K = a + b*s + c*dt + d*rh', 'Joshi et al. 2021'],
  ['joshi-9', 'K = a + b*s + c*dt/daylength + d*rh', 'Joshi et al. 2021'],
];

const RECONSTRUCTED: readonly Row[] = [
  ['almorox-hontoria', 'K = a + b*exp(s)', 'Almorox & Hontoria 2004'],
  ['abdalla-tmax', 'K = a + b*s + c*tmax + d*rh', 'Abdalla 1994'],
  [
    'adhikari',
    'K = a + b*s + c*max(tmean, 0)/max(tmax, 0.1) + d*ln(rh)',
    'Adhikari et al. 2013',
    { note: 'Das calls it Iqbal. Only with ln(rh) do the coefficients printed there give a plausible K.' },
  ],
];

const FROM_SECONDARY_SOURCES: readonly Row[] = [
  ['fao56-sunshine', 'K = 0.25 + 0.5*s', 'Allen et al. 1998'],
  ['bahel', 'K = a + b*s + c*s^2 + d*s^3', 'Bahel et al. 1987'],
  ['elagib-mansell-exponential', 'K = a*exp(b*s)', 'Elagib & Mansell 2000', { start: { a: 0.25, b: 1.1 } }],
  ['glover-mcculloch', 'K = 0.29*cos(phi) + 0.52*s', 'Glover & McCulloch 1958'],
  [
    'gopinathan',
    'K = A + B*s; A = -0.309 + 0.539*cos(phi) - 0.0693*z + 0.290*s; ' +
      'B = 1.527 - 1.027*cos(phi) + 0.0926*z - 0.359*s; z = altitude/1000',
    'Gopinathan 1988',
    { note: 'The constant 0.0693 is unchecked.' },
  ],
  [
    'fao56-temperature',
    'H = min(0.16*sqrt(dt)*h0, rso)',
    'Allen et al. 1998',
    { note: 'For inland stations. On a coast, write the formula with 0.19.' },
  ],
  ['hargreaves-samani', 'K = a*sqrt(dt)', 'Hargreaves & Samani 1982', CLASSIC],
  ['hunt', 'H = a*h0*sqrt(dt) + b', 'Hunt et al. 1998'],
  ['richardson', 'K = a*dt^b', 'Richardson 1985', { start: { a: 0.16, b: 0.5 } }],
  [
    'bristow-campbell',
    `K = a*(1 - exp(-b*D^c)); ${NIGHT_RANGE}`,
    'Bristow & Campbell 1984',
    { start: { a: 0.7, b: 0.02, c: 2 }, ...SATURATING },
  ],
  [
    'goodin',
    'K = a*(1 - exp(-b*dt^c/h0))',
    'Goodin et al. 1999',
    { start: { a: 0.7, b: 0.5, c: 1.8 }, bounds: { a: [0, 2], c: EXPONENT } },
  ],
  [
    'donatelli-campbell',
    `K = a*(1 - exp(-b*0.017*exp(exp(-0.053*tmean))*D^2*exp(tmin/c))); ${NIGHT_RANGE}`,
    'Donatelli & Campbell 1998',
    { start: { a: 0.75, b: 0.3, c: 50 }, bounds: { c: [5, 300] } },
  ],
  [
    'de-jong-stewart',
    'K = a*dt^b*(1 + c*rain + d*rain^2)',
    'De Jong & Stewart 1993',
    { start: { a: 0.15, b: 0.55, c: -0.02, d: 3e-4 }, bounds: { a: [0.01, 10] } },
  ],
  [
    'liu-scott',
    `H = h0*a*(1 - exp(-b*dt^c))*(${WET_DAYS}) + g`,
    'Liu & Scott 2001',
    { start: LIU_SCOTT_START, ...SATURATING },
  ],
  [
    'antonanzas-torres',
    `H = h0*a*(1 - exp(-b*dt^c))*(${WET_DAYS} + h*lead(dt) + i*lag(dt)) + g`,
    'Antonanzas-Torres et al. 2013',
    { start: { ...LIU_SCOTT_START, h: 0, i: 0 }, ...SATURATING },
  ],
  ['supit-van-kappel', 'H = h0*(a*sqrt(dt) + b*sqrt(1 - cloud/8)) + c', 'Supit & van Kappel 1998'],
  ['black', 'K = a + b*cloud/8 + c*(cloud/8)^2', 'Black 1956'],
  [
    'kasten-czeplak',
    'H = rso*(1 - a*(cloud/8)^b)',
    'Kasten & Czeplak 1980',
    { start: { a: 0.75, b: 3.4 }, note: 'Made for hourly values.' },
  ],
  ['rietveld', 'K = 0.18 + 0.62*s', 'Rietveld 1978'],
  ['allen', 'K = a*sqrt(((293 - 0.0065*altitude)/293)^5.26*dt)', 'Allen 1997', { note: 'Also cited as Allen 1995.' }],
  ['annandale', 'K = a*(1 + 2.7e-5*altitude)*sqrt(dt)', 'Annandale et al. 2002'],
  [
    'samani',
    'K = (0.00185*dt^2 - 0.0433*dt + 0.4023)*sqrt(dt)',
    'Samani 2000',
    { note: 'Made for latitudes from 7° to 50°.' },
  ],
  [
    'hunt-rain',
    'H = a*h0*sqrt(dt) + b*tmax + c*rain + d*rain^2 + e',
    'Hunt et al. 1998',
    { note: 'The program that it was compared with uses the clear-sky radiation in place of h0.' },
  ],
  ['chen-temperature', 'K = a + b*ln(max(dt, 0.1))', 'Chen et al. 2004'],
  [
    'suehrcke',
    'K = 0.7249*(0.1898 + 0.8102*s^0.741)',
    'Suehrcke et al. 2013',
    { note: 'A worldwide fit to monthly means.' },
  ],
  [
    'sen',
    'K = a*s^b',
    'Şen 2007',
    {
      start: { a: 0.7, b: 0.4 },
      note: 'Made for monthly means. It gives 0 on a day without sunshine.',
    },
  ],
  [
    'almorox',
    'K = a*(1 - exp(b*E^c))*(1 + d*wet + e*rh); E = exp(17.27*(tmin/(tmin + 237.3) - tmax/(tmax + 237.3)))',
    'Almorox',
    {
      start: { a: 0.73, b: -0.25, c: -2.65, d: -0.12, e: -0.0043 },
      bounds: { a: [0, 2] },
      note: 'E is the ratio of the saturation vapour pressures at tmin and tmax. The year of the source was not found.',
    },
  ],
  [
    'bulut',
    'H = a + b*abs(sin(pi*(doy + 5)/365))^1.5',
    'Bulut 2003',
    { note: 'Also cited as Bulut & Büyükalaca 2007.' },
  ],
];

const UNCHECKED: readonly Row[] = [
  ['newland', 'K = a + b*s + c*log10(max(s, 0.01))', 'Newland 1989'],
  [
    'elagib-mansell-power',
    'K = a + b*s^c',
    'Elagib & Mansell 2000',
    { start: { a: 0.2, b: 0.55, c: 0.8 }, bounds: { c: EXPONENT } },
  ],
  ['bakirci', 'K = a + b*s + c*exp(s)', 'Bakirci 2009'],
  ['meza-varas', 'K = 0.75*(1 - exp(-a*dt^2))', 'Meza & Varas 2000', { start: { a: 0.01 } }],
  ['weiss', 'K = 0.75*(1 - exp(-a*dt^2/h0))', 'Weiss et al. 2001', { start: { a: 0.226 } }],
  ['wu', 'K = a + b*sqrt(dt) + c*tmean + d*wet', 'Wu et al. 2007'],
  [
    'chen-hybrid',
    'K = a + b*ln(max(dt, 0.1)) + c*s^d',
    'Chen et al. 2004',
    { start: { a: 0.1, b: 0.04, c: 0.5, d: 0.8 }, bounds: { d: EXPONENT } },
  ],
  [
    'ojosu-komolafe',
    'K = a + b*s + c*max(tmin, 0)/max(tmax, 0.1) + d*rh/100',
    'Ojosu & Komolafe 1987',
    { note: 'The original divides rh by its maximum, not by 100.' },
  ],
  ['kaplanis', 'H = a + b*cos(2*pi*doy/365) + c*sin(2*pi*doy/365)', 'Kaplanis & Kaplani 2007'],
];

function entries(evidence: CatalogueEntry['evidence'], rows: readonly Row[]): CatalogueEntry[] {
  return rows.map(([id, formula, source, extras]) => ({ id, formula, source, evidence, ...extras }));
}

/** Floors such as max(s, 0.01) are not in the originals, which were made for monthly means that are never 0. */
export const CATALOGUE: readonly CatalogueEntry[] = [
  ...entries('study', FROM_THE_STUDIES),
  ...entries('reconstructed', RECONSTRUCTED),
  ...entries('secondary', FROM_SECONDARY_SOURCES),
  ...entries('unchecked', UNCHECKED),
];
