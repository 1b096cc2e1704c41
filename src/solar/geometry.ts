/** `cooper` is the geometry of most papers; `fao56` that of Allen et al. 1998, equations 21 to 25 and 34. */
export type Geometry = 'cooper' | 'fao56';

export interface SunDay {
  /** Extraterrestrial radiation on a horizontal surface, MJ/m²/day. */
  readonly h0: number;
  /** Hours from sunrise to sunset. */
  readonly daylength: number;
}

/** 1367 W/m², in MJ/m²/day. */
export const SOLAR_CONSTANT: number = (1367 * 86_400) / 1e6;
/** FAO-56 takes it as 0.0820 MJ/m²/min. */
const DAILY_SOLAR_CONSTANT: Record<Geometry, number> = { cooper: SOLAR_CONSTANT, fao56: 0.082 * 1440 };

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** δ in radians: 23.45° sin(2π(284 + J)/365), or 0.409 sin(2πJ/365 − 1.39). */
export function declination(doy: number, geometry: Geometry): number {
  return geometry === 'cooper'
    ? radians(23.45) * Math.sin((2 * Math.PI * (284 + doy)) / 365)
    : 0.409 * Math.sin((2 * Math.PI * doy) / 365 - 1.39);
}

/** δ in radians by the Fourier series of Spencer (1971). The two sines are off by up to 1.4°, which matters on a wall. */
export function spencerDeclination(doy: number): number {
  const angle = (2 * Math.PI * (doy - 1)) / 365;
  const wave = (turns: number, cosine: number, sine: number): number =>
    cosine * Math.cos(turns * angle) + sine * Math.sin(turns * angle);
  return 0.006918 + wave(1, -0.399912, 0.070257) + wave(2, -0.006758, 0.000907) + wave(3, -0.002697, 0.00148);
}

/** The sun's strength against its mean, as the distance to it changes: 1 + 0.033 cos(2πJ/365). */
export function eccentricity(doy: number): number {
  return 1 + 0.033 * Math.cos((2 * Math.PI * doy) / 365);
}

/** ω = acos(−tan φ tan δ), all in radians: 0 in polar night, π under the midnight sun. */
export function sunsetHourAngle(phi: number, delta: number): number {
  return Math.acos(Math.min(1, Math.max(-1, -Math.tan(phi) * Math.tan(delta))));
}

/**
 * Extraterrestrial radiation and day length, from latitude in degrees and the day of the year.
 * @example sunDay(-20, 246, 'fao56') // { h0: 32.19…, daylength: 11.66… }
 */
export function sunDay(latitude: number, doy: number, geometry: Geometry = 'cooper'): SunDay {
  const phi = radians(latitude);
  const delta = declination(doy, geometry);
  const omega = sunsetHourAngle(phi, delta);
  const height = Math.cos(phi) * Math.cos(delta) * Math.sin(omega) + omega * Math.sin(phi) * Math.sin(delta);
  return {
    h0: Math.max(0, (DAILY_SOLAR_CONSTANT[geometry] / Math.PI) * eccentricity(doy) * height),
    daylength: (24 * omega) / Math.PI,
  };
}

/** Clear-sky radiation (0.75 + 2e-5 z) h0, with z in metres (FAO-56, equation 37). */
export function clearSky(h0: number, altitude: number): number {
  return (0.75 + 2e-5 * altitude) * h0;
}
