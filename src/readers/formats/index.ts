import { findTable } from '../table/find-table.js';
import type { Format } from '../table/layout.js';
import { apsim } from './apsim.js';
import { cabo } from './cabo.js';
import { dssat } from './dssat.js';
import { dwd } from './dwd.js';
import { epw } from './epw.js';
import { inmet } from './inmet.js';
import { davis } from './instruments/davis.js';
import { fluxnet } from './instruments/fluxnet.js';
import { knmi } from './knmi.js';
import { metEireann } from './met-eireann.js';
import { meteoswiss } from './meteoswiss.js';
import { cams } from './modelled/cams.js';
import { nsrdb } from './modelled/nsrdb.js';
import { pvgis } from './modelled/pvgis.js';
import { tmy3 } from './modelled/tmy3.js';
import { nasaPower } from './nasa-power.js';
import { bsrn } from './networks/bsrn.js';
import { midc } from './networks/midc.js';
import { srml } from './networks/srml.js';
import { surfrad } from './networks/surfrad.js';
import { openMeteo } from './open-meteo.js';
import { pcse } from './pcse.js';
import { aemet } from './services/aemet.js';
import { bdmep } from './services/bdmep.js';
import { bmkg } from './services/bmkg.js';
import { bom } from './services/bom.js';
import { ecad } from './services/ecad.js';
import { geosphere } from './services/geosphere.js';
import { hko } from './services/hko.js';
import { jma } from './services/jma.js';
import { kma } from './services/kma.js';
import { metOffice } from './services/met-office.js';
import { meteoFrance } from './services/meteo-france.js';
import { ghcn, gsod } from './services/noaa.js';
import { smhi } from './services/smhi.js';
import { toa5 } from './toa5.js';
import { uscrn } from './uscrn.js';

const anyTable: Format = { name: 'table', layout: findTable };

/** Tried in turn. */
export const FORMATS: readonly Format[] = [
  meteoswiss,
  knmi,
  metEireann,
  dssat,
  dwd,
  cabo,
  apsim,
  epw,
  inmet,
  toa5,
  uscrn,
  bsrn,
  surfrad,
  srml,
  midc,
  nasaPower,
  openMeteo,
  aemet,
  bdmep,
  bmkg,
  bom,
  ecad,
  geosphere,
  hko,
  jma,
  kma,
  metOffice,
  meteoFrance,
  smhi,
  gsod,
  ghcn,
  cams,
  nsrdb,
  pvgis,
  tmy3,
  davis,
  fluxnet,
  pcse,
  anyTable,
];
