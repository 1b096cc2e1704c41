// The equation numbers are those of FAO Irrigation and Drainage Paper 56 (Allen et al. 1998).

import { clearSky } from './geometry.js';

/** The weather of a day, or the mean day of a month. */
export interface EvaporationWeather {
  /** Global and extraterrestrial radiation, MJ/m²/day. */
  readonly radiation: number;
  readonly h0: number;
  /** °C. */
  readonly tmax: number;
  readonly tmin: number;
  /** The actual vapour pressure, kPa. */
  readonly vapourPressure: number;
  /** m/s at 2 m. */
  readonly wind: number;
  /** Metres above sea level. */
  readonly altitude: number;
  /** MJ/m²/day into the soil. It is 0 for a day (equation 42). */
  readonly soilHeat?: number;
}

const GRASS_ALBEDO = 0.23;
/** MJ/K⁴/m²/day. */
const STEFAN_BOLTZMANN = 4.903e-9;
/** Of Rs/Rso. In polar night the ratio tells nothing of the clouds, and the middle of its range is taken. */
const RELATIVE_RADIATION = { least: 0.3, most: 1, inPolarNight: 0.65 } as const;

/** e°(T) in kPa, with T in °C (equation 11). */
export function saturationVapourPressure(temperature: number): number {
  return 0.6108 * Math.exp((17.27 * temperature) / (temperature + 237.3));
}

/** The mean saturation vapour pressure of a day in kPa (equation 12). */
export function meanSaturation(tmax: number, tmin: number): number {
  return (saturationVapourPressure(tmax) + saturationVapourPressure(tmin)) / 2;
}

/** u₂ = u 4.87 / ln(67.8 z − 5.42), for a wind speed u measured z metres above grass (equation 47). */
export function windAtTwoMetres(speed: number, height: number): number {
  return height === 2 ? speed : (speed * 4.87) / Math.log(67.8 * height - 5.42);
}

/**
 * A month's soil heat flux in MJ/m²/day, from the mean temperatures of the months before, itself and after:
 * 0.07 (after − before), or 0.14 times the change over one month where only that is known (equations 43 and 44).
 */
export function monthlySoilHeat(before: number, own: number, after: number): number {
  return [0.07 * (after - before), 0.14 * (own - before), 0.14 * (after - own)].find(Number.isFinite) ?? 0;
}

/** Rn = (1 − 0.23) Rs − σ T⁴ (0.34 − 0.14 √ea) (1.35 Rs/Rso − 0.35), in MJ/m²/day (equations 38 to 40). */
function netRadiation({ radiation, h0, tmax, tmin, vapourPressure, altitude }: EvaporationWeather): number {
  const { least, most, inPolarNight } = RELATIVE_RADIATION;
  const relative = h0 > 0 ? Math.min(most, Math.max(least, radiation / clearSky(h0, altitude))) : inPolarNight;
  const emitted = (STEFAN_BOLTZMANN * ((tmax + 273.16) ** 4 + (tmin + 273.16) ** 4)) / 2;
  const longwave = emitted * (0.34 - 0.14 * Math.sqrt(vapourPressure)) * (1.35 * relative - 0.35);
  return (1 - GRASS_ALBEDO) * radiation - longwave;
}

/**
 * The Penman-Monteith reference evapotranspiration of grass, in mm/day (equation 6):
 * (0.408 Δ (Rn − G) + γ 900 u₂ (es − ea) / (T + 273)) / (Δ + γ (1 + 0.34 u₂)). It is negative where dew forms.
 */
export function referenceEvapotranspiration(weather: EvaporationWeather): number {
  const { tmax, tmin, vapourPressure, wind, altitude, soilHeat = 0 } = weather;
  const temperature = (tmax + tmin) / 2;
  // Equations 13, 7 and 8.
  const slope = (4098 * saturationVapourPressure(temperature)) / (temperature + 237.3) ** 2;
  const psychrometric = 0.000665 * 101.3 * ((293 - 0.0065 * altitude) / 293) ** 5.26;
  const deficit = Math.max(0, meanSaturation(tmax, tmin) - vapourPressure);
  const radiative = 0.408 * slope * (netRadiation(weather) - soilHeat);
  const aerodynamic = (psychrometric * 900 * wind * deficit) / (temperature + 273);
  return (radiative + aerodynamic) / (slope + psychrometric * (1 + 0.34 * wind));
}
