import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/wording.js';
import { dwd } from './dwd.js';
import { knmi } from './knmi.js';
import { meteoswiss } from './meteoswiss.js';
import { nasaPower } from './nasa-power.js';
import { openMeteo } from './open-meteo.js';
import type { Service } from './service.js';
import { uscrn } from './uscrn.js';

/** The only places that data is downloaded from, by their ids. */
const SERVICES: ReadonlyMap<string, Service> = new Map(
  Object.entries({ meteoswiss, knmi, dwd, uscrn, 'nasa-power': nasaPower, 'open-meteo': openMeteo }),
);

export function serviceNamed(id: string): Service {
  const service = SERVICES.get(id.toLowerCase());
  if (service) return service;
  throw new InputError(fault('unknown-service', `there is no service "${id}". ${suggest(id, [...SERVICES.keys()])}`));
}
