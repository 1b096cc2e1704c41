// The anisotropic sky of Perez, Ineichen, Seals, Michalsky and Stewart (1990), with their composite of all sites.

/** How the diffuse radiation leans towards the sun and the horizon, each as a share of it on the horizontal. */
export interface Brightening {
  readonly circumsolar: number;
  readonly horizon: number;
}

/** The upper ends of the first seven classes of the sky's clearness ε. */
const CLEARNESS_CLASSES: readonly number[] = [1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2];
/** For each class: F11, F12, F13, F21, F22, F23. */
const FACTORS: readonly (readonly number[])[] = [
  [-0.008, 0.588, -0.062, -0.06, 0.072, -0.022],
  [0.13, 0.683, -0.151, -0.019, 0.066, -0.029],
  [0.33, 0.487, -0.221, 0.055, -0.064, -0.026],
  [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
  [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
  [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
  [1.06, -1.6, -0.359, 0.264, -1.127, 0.131],
  [0.678, -0.327, -0.25, 0.156, -1.377, 0.251],
];

/**
 * F1 = max(0, F11 + F12 Δ + F13 z) and F2 = F21 + F22 Δ + F23 z, for the class of ε = 1 + (Bn/D) / (1 + 1.041 z³).
 * Bn/D is the beam normal to the sun over the diffuse radiation, the brightness Δ is the diffuse over the
 * extraterrestrial radiation on the horizontal, and z is the sun's zenith angle in radians.
 */
export function perezBrightening(beamOverDiffuse: number, brightness: number, zenith: number): Brightening {
  const clearness = 1 + beamOverDiffuse / (1 + 1.041 * zenith * zenith * zenith);
  let kind = 0;
  while (clearness >= CLEARNESS_CLASSES[kind]) kind++;
  const factors = FACTORS[kind];
  return {
    circumsolar: Math.min(1, Math.max(0, factors[0] + factors[1] * brightness + factors[2] * zenith)),
    horizon: factors[3] + factors[4] * brightness + factors[5] * zenith,
  };
}
