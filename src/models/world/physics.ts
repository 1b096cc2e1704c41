// The formulas that the pretrained weights correct. Saved models depend on them, so they must not change.
import { saturationVapourPressure } from '../../solar/evapotranspiration.js';
import { type Cases, knownColumn } from './patterns.js';

/** The mean sine of the sun's height by day: 4.92 MJ/m² is an hour of the solar constant. */
export const SUN_HEIGHT = 'h0/(4.92*max(daylength, 0.01)*(1 + 0.033*cos(2*pi*doy/365)))';
/** 1 in the middle of summer and −1 in winter, in both hemispheres. It fades out towards the equator. */
export const SUMMER = 'max(-1, min(1, latitude/20))*cos(2*pi*(doy - 172)/365)';
/** The same, a quarter of a year later. */
export const AUTUMN = 'max(-1, min(1, latitude/20))*sin(2*pi*(doy - 172)/365)';

/** A rough minimum temperature at sea level, in °C, for the water vapour of a station with no thermometer. */
export const USUAL_TMIN = '22 - 0.007*latitude^2 + 0.18*latitude*cos(2*pi*(doy - 200)/365)';
const USUAL_ALTITUDE = 300;
/** The clearness of a day of which nothing is known, as a share of that of a clear day. */
const USUAL_SHARE = 0.68;

const known = (value: number, otherwise: number): number => (Number.isNaN(value) ? otherwise : value);
const within = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Clearness under a cloudless sky: the beam and diffuse indices of ASCE-EWRI 2005, appendix D, for clean air. */
export function clearSkyClearness(cases: Cases): Float64Array {
  const [sunHeight, usualTmin] = [cases.column(SUN_HEIGHT), cases.column(USUAL_TMIN)];
  const [altitude, tmin] = [knownColumn(cases, 'altitude'), knownColumn(cases, 'tmin')];
  return sunHeight.map((meanSine, row) => {
    const metres = within(known(altitude[row], USUAL_ALTITUDE), -500, 9000);
    const kilopascals = 101.3 * Math.exp(-metres / 8200);
    const dewPoint = within(known(tmin[row], usualTmin[row] - 0.004 * metres), -60, 28);
    const waterMillimetres = 0.14 * saturationVapourPressure(dewPoint) * kilopascals + 2.1;
    // Most of a day's energy comes while the sun stands above its mean height.
    const sine = Math.max(0.1, 1.2 * meanSine);
    const beam = 0.98 * Math.exp((-0.00146 * kilopascals) / sine - 0.075 * (waterMillimetres / sine) ** 0.4);
    return beam + 0.35 - 0.36 * beam;
  });
}

/** Clearness from the temperature range and rain, with the cloud transmittance of Thornton & Running 1999. */
export function clearnessFromWeather(cases: Cases, clearSky: Float64Array): Float64Array {
  const [range, usualRange] = [knownColumn(cases, 'dt'), knownColumn(cases, 'mean(dt, 31)')];
  const rain = knownColumn(cases, 'rain');
  const rainWhenWet = cases.resolution === 'daily' ? 1 : 10;
  return clearSky.map((clear, row) => {
    const steepness = 0.031 + 0.201 * Math.exp(-0.185 * Math.max(0, usualRange[row]));
    const dt = Math.max(0, range[row]);
    const share = known(1 - 0.9 * Math.exp(-steepness * dt * Math.sqrt(dt)), USUAL_SHARE + 0.07);
    return clear * share * (1 - 0.25 * known(within(rain[row] / rainWhenWet, 0, 1), 0.3));
  });
}

/** Ångström's line between a third of the clear sky and all of it, as in FAO-56. NaN without sunshine or cloud. */
export function clearnessFromSky(cases: Cases, clearSky: Float64Array): Float64Array {
  const [sunshine, cloud] = [knownColumn(cases, 's'), knownColumn(cases, 'cloud')];
  return clearSky.map(
    (clear, row) => (clear * (1 + 2 * within(known(sunshine[row], 1 - (cloud[row] / 8) ** 2), 0, 1))) / 3,
  );
}
