import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dailyClearnesses } from '../../src/solar/clearness-distribution.js';
import { dailyDiffuseFraction, monthlyDiffuseFraction } from '../../src/solar/diffuse.js';
import { monthlySoilHeat, referenceEvapotranspiration, windAtTwoMetres } from '../../src/solar/evapotranspiration.js';
import { radians, sunDay } from '../../src/solar/geometry.js';
import { sunPath, tiltedRadiation } from '../../src/solar/tilted.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe('evapotranspiration', () => {
  const day = { h0: 40, tmax: 25, tmin: 15, vapourPressure: 1.5, wind: 2, altitude: 0 };
  const gainBetween = (low, high) =>
    (referenceEvapotranspiration({ ...day, radiation: high }) -
      referenceEvapotranspiration({ ...day, radiation: low })) /
    (high - low);

  it('keeps Rs/Rso within 0.3 and 1, so that only the shortwave part changes beyond them', () => {
    // Rso is 30 here.
    expect(gainBetween(2, 9)).toBeCloseTo(gainBetween(30, 35), 10);
    expect(gainBetween(9, 9.1)).toBeCloseTo(gainBetween(29.9, 30), 10);
    expect(gainBetween(9, 30)).toBeLessThan(0.7 * gainBetween(2, 9));
  });

  it('brings wind to 2 m, and takes the soil heat from the months that are known', () => {
    expect(windAtTwoMetres(1, 10)).toBeCloseTo(0.748, 3);
    expect(
      [
        [10, 12, 16],
        [10, 12, Number.NaN],
        [Number.NaN, 12, 16],
        [Number.NaN, 12, Number.NaN],
      ].map((own) => monthlySoilHeat(...own).toFixed(2)),
    ).toEqual(['0.42', '0.28', '0.56', '0.00']);
  });
});

it("Erbs's fractions have the values of their polynomials, in winter and in summer", () => {
  const [winter, summer] = [radians(70), radians(100)];
  const at = (fraction, clearness) => [winter, summer].map((sunset) => Number(fraction(clearness, sunset).toFixed(3)));
  expect([0, 0.5, 0.8].map((clearness) => at(dailyDiffuseFraction, clearness))).toEqual([
    [1, 1],
    [0.569, 0.608],
    [0.143, 0.175],
  ]);
  expect([0, 0.5].map((clearness) => at(monthlyDiffuseFraction, clearness))).toEqual([
    [1, 1],
    [0.391, 0.429],
  ]);
});

it("a month's typical days have its mean", () => {
  check(between(0, 1), (mean) => Math.abs(dailyClearnesses(mean, 8).reduce((a, b) => a + b) / 8 - mean) < 1e-9);
});

describe('a tilted plane', () => {
  const sky = (latitude, doy, clearness, share) => {
    const global = clearness * sunDay(latitude, doy).h0 + 0.02;
    return [sunPath(latitude, doy), global, share * global];
  };
  const days = fc.tuple(
    fc.oneof(between(-90, 90), fc.constantFrom(-90, 0, 66.6, 90)),
    fc.integer({ min: 1, max: 366 }),
    between(0, 0.85),
    between(0, 1),
  );

  it('gives the radiation back at a tilt of 0, whatever it faces', () => {
    check(days, between(0, 360), (day, azimuth) => {
      expect(tiltedRadiation(...sky(...day), { tilt: 0, azimuth, albedo: 0.5 })).toBeCloseTo(sky(...day)[1], 9);
    });
  });

  it('gets no less than 0 and no more than a plane that follows the sun, and the same in the east as in the west', () => {
    check(days, between(0, 90), between(0, 180), (day, tilt, azimuth) => {
      const [east, west] = [azimuth, 360 - azimuth].map((own) =>
        tiltedRadiation(...sky(...day), { tilt, azimuth: own, albedo: 0.2 }),
      );
      expect(east).toBeGreaterThanOrEqual(0);
      expect(east).toBeLessThan(5.1 * sunDay(day[0], day[1]).daylength + 0.5);
      expect(east).toBeCloseTo(west, 6);
    });
  });

  it('as a wall sees half of the ground', () => {
    const [dark, white] = [0, 1].map((albedo) =>
      tiltedRadiation(sunPath(40, 100), 20, 6, { tilt: 90, azimuth: 180, albedo }),
    );
    expect(white - dark).toBeCloseTo(10, 9);
  });
});
