import type { Station } from '../../data/dataset.js';
import { kilometresBetween } from '../../data/distance.js';
import type { SeenStation } from './weights.js';

/** Haze, and how cloud relates to the weather, differ between regions in ways that a station's own record does not show. */
const REGION_KM = 1500;
/** One or two stations cannot tell a region's sky from their own sensors. */
const FEWEST_IN_REGION = 3;

/** Whether the pretraining data says little about this station's region. Without a longitude, the latitude must show it. */
export function isDistant(station: Pick<Station, 'latitude' | 'longitude'>, seen: readonly SeenStation[]): boolean {
  const near = new Set<string>();
  for (const [latitude, longitude] of seen) {
    const place = { latitude: station.latitude, longitude: station.longitude ?? longitude };
    if (kilometresBetween(place, { latitude, longitude }) < REGION_KM) near.add(`${latitude} ${longitude}`);
    if (near.size >= FEWEST_IN_REGION) return false;
  }
  return true;
}
