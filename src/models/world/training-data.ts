import type { PretrainingData } from '../model.js';

/** The networks and years behind the shipped weights. `npm run make -- pretrain` trains on these years and no others. */
export const TRAINING_DATA: readonly PretrainingData[] = [
  { network: 'Switzerland', provider: 'MeteoSwiss', years: [[2001, 2016]] },
  { network: 'Netherlands', provider: 'KNMI', years: [[2001, 2016]] },
  { network: 'Ireland', provider: 'Met Éireann', years: [[2001, 2016]] },
  { network: 'Georgia', provider: 'the sample weather of DSSAT', years: [[2001, 2016]] },
  { network: 'Korea', provider: 'Korea Meteorological Administration', years: [[2011, 2019]] },
  { network: 'Europe', provider: 'Deutscher Wetterdienst and GeoSphere Austria', years: [[2000, 2023]] },
  { network: 'India', provider: 'ICRISAT', years: [[2001, 2018]] },
  { network: 'Flux towers', provider: 'the tower teams, through FluxDataKit', years: [[2019, 2021]] },
  {
    network: 'USA',
    provider: 'NOAA, U.S. Climate Reference Network',
    years: [
      [2015, 2017],
      [2019, 2023],
    ],
  },
  { network: 'Brazil', provider: 'INMET', years: [[2010, 2024]] },
  {
    network: 'West Africa',
    provider: 'ICRISAT, and World Bank ESMAP with WAPP',
    years: [
      [2010, 2014],
      [2021, 2022],
    ],
  },
  { network: 'South Africa', provider: 'SAURAN', years: [[2023, 2023]] },
];
