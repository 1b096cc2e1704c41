import { eccentricity, radians, SOLAR_CONSTANT, spencerDeclination, sunsetHourAngle } from './geometry.js';
import { perezBrightening } from './perez-sky.js';

/** A fixed surface, and the ground before it. */
export interface Plane {
  /** Degrees from the horizontal, 0 to 90. */
  readonly tilt: number;
  /** The direction that it faces, in degrees clockwise from north: 180 is south. */
  readonly azimuth: number;
  /** The share of radiation that the ground reflects. */
  readonly albedo: number;
}

/** One of the equal steps of time between sunrise and sunset. */
interface Step {
  /** The unit vector towards the sun. */
  readonly east: number;
  readonly north: number;
  readonly up: number;
  /** The sun's angle from the vertical, in radians. */
  readonly zenith: number;
  /** Its shares of the day's global and diffuse radiation. */
  readonly globalShare: number;
  readonly diffuseShare: number;
  /** On the horizontal, in MJ/m²: above the atmosphere, and the most that can come from the sun's direction. */
  readonly extraterrestrial: number;
  readonly mostDirect: number;
}

/** The sun's way across the sky on one day. It has no steps in polar night. */
export type SunPath = readonly Step[];

const STEPS = 32;
/** The Perez sky takes the sun as at least 5° high. */
const LOWEST_SUN = Math.sin(radians(5));

/** The azimuth of a plane that faces the equator. */
export function towardsEquator(latitude: number): number {
  return latitude < 0 ? 0 : 180;
}

/**
 * A bound on the share of the sun's beam that passes very clean air: 0.85 to the power of m^0.678, with m the air mass.
 * Near polar night much of the radiation is twilight, which would otherwise pass for a strong beam from the horizon.
 */
function mostTransmitted(sineOfElevation: number): number {
  return 0.85 ** ((1 / sineOfElevation) ** 0.678);
}

/**
 * Spreads a day over its hours. Diffuse radiation follows the extraterrestrial radiation (Liu and Jordan 1960). Global
 * radiation follows that times a + b cos ω, with a = 0.409 + 0.5016 sin(ωs − 60°) and b = 0.6609 − 0.4767 sin(ωs − 60°)
 * (Collares-Pereira and Rabl 1979). Both are scaled to add up to the day.
 */
export function sunPath(latitude: number, doy: number): SunPath {
  const [phi, delta] = [radians(latitude), spencerDeclination(doy)];
  const sunset = sunsetHourAngle(phi, delta);
  if (sunset < 1e-3) return [];
  const normal = (SOLAR_CONSTANT * eccentricity(doy) * sunset) / Math.PI / STEPS;
  const season = Math.sin(sunset - radians(60));
  const positions = Array.from({ length: STEPS }, (_, step) => {
    const hour = sunset * ((2 * step + 1) / STEPS - 1);
    const up = Math.sin(phi) * Math.sin(delta) + Math.cos(phi) * Math.cos(delta) * Math.cos(hour);
    return {
      east: -Math.cos(delta) * Math.sin(hour),
      north: Math.cos(phi) * Math.sin(delta) - Math.sin(phi) * Math.cos(delta) * Math.cos(hour),
      up,
      weight: up * (0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * Math.cos(hour)),
    };
  });
  const allUp = positions.reduce((total, { up }) => total + up, 0);
  const allWeight = positions.reduce((total, { weight }) => total + weight, 0);
  return positions.map(({ east, north, up, weight }) => ({
    east,
    north,
    up,
    zenith: Math.acos(Math.min(1, up)),
    globalShare: weight / allWeight,
    diffuseShare: up / allUp,
    extraterrestrial: normal * up,
    mostDirect: mostTransmitted(up) * normal * up,
  }));
}

/**
 * A day's radiation on a plane, from its global and diffuse radiation on the horizontal, all in MJ/m²/day. In each step
 * it is (B + D F1) cos θ / cos z + D (1 − F1) (1 + cos β)/2 + D F2 sin β + G ρ (1 − cos β)/2. G, B and D are global,
 * beam and diffuse, F1 and F2 are those of the Perez sky, θ is the angle of incidence, β the tilt and ρ the albedo.
 */
export function tiltedRadiation(path: SunPath, global: number, diffuse: number, plane: Plane): number {
  const [tilt, azimuth] = [radians(plane.tilt), radians(plane.azimuth)];
  const [sine, up] = [Math.sin(tilt), Math.cos(tilt)];
  const [east, north, skyView] = [sine * Math.sin(azimuth), sine * Math.cos(azimuth), (1 + up) / 2];
  let total = global * plane.albedo * (1 - skyView);
  if (path.length === 0 || global === 0) return total + global * skyView;
  const beamIn = (step: Step): number => Math.max(0, global * step.globalShare - diffuse * step.diffuseShare);
  // On a dull day the two shapes alone would make a beam at noon that the day did not have.
  const beamScale = Math.max(0, global - diffuse) / (path.reduce((sum, step) => sum + beamIn(step), 0) || 1);
  for (const step of path) {
    const own = global * step.globalShare;
    const beam = Math.min(step.mostDirect, beamScale * beamIn(step));
    const sky = own - beam;
    const brightness = Math.min(1, sky / step.extraterrestrial);
    const { circumsolar, horizon } = perezBrightening(beam / step.up / sky, brightness, step.zenith);
    const direct = Math.min(step.mostDirect, beam + sky * circumsolar * Math.min(1, step.up / LOWEST_SUN));
    const incidence = Math.max(0, east * step.east + north * step.north + up * step.up);
    total += (direct * incidence) / step.up + Math.max(0, (own - direct) * skyView + sky * horizon * sine);
  }
  return total;
}
