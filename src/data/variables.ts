export interface VariableInfo {
  readonly label: string;
  readonly unit: string;
}

/** What a station can measure, in the column order and the units of tidy data. */
export const MEASURED = {
  radiation: { label: 'Global radiation', unit: 'MJ/m²/day' },
  sunshine: { label: 'Sunshine', unit: 'h' },
  tmax: { label: 'Maximum temperature', unit: '°C' },
  tmin: { label: 'Minimum temperature', unit: '°C' },
  tmean: { label: 'Mean temperature', unit: '°C' },
  lst: { label: 'Land surface temperature', unit: '°C' },
  rh: { label: 'Relative humidity', unit: '%' },
  rain: { label: 'Rain', unit: 'mm/day' },
  cloud: { label: 'Cloud cover', unit: 'oktas' },
  pressure: { label: 'Air pressure', unit: 'hPa' },
  vpd: { label: 'Vapour pressure deficit', unit: 'kPa' },
  satellite: { label: 'Satellite or reanalysis radiation', unit: 'MJ/m²/day' },
} as const satisfies Record<string, VariableInfo>;

/** What is read for evapotranspiration and tilted planes. A model gets one only where the user names it as an input. */
const AUXILIARY = {
  wind: { label: 'Wind speed', unit: 'm/s' },
  wind_height: { label: 'Height of the wind sensor', unit: 'm' },
  diffuse: { label: 'Diffuse radiation', unit: 'MJ/m²/day' },
} as const satisfies Record<string, VariableInfo>;

/** All that is read from files, in the column order of tidy data. */
export const VARIABLES = { ...MEASURED, ...AUXILIARY } as const;

/** What is computed from the date, the station and the measured variables. */
export const DERIVED = {
  year: { label: 'Year', unit: '' },
  month: { label: 'Month', unit: '' },
  doy: { label: 'Day of the year', unit: '' },
  latitude: { label: 'Latitude', unit: '°' },
  longitude: { label: 'Longitude', unit: '°' },
  altitude: { label: 'Altitude', unit: 'm' },
  phi: { label: 'Latitude', unit: 'rad' },
  h0: { label: 'Extraterrestrial radiation', unit: 'MJ/m²/day' },
  daylength: { label: 'Day length', unit: 'h' },
  rso: { label: 'Clear-sky radiation', unit: 'MJ/m²/day' },
  s: { label: 'Relative sunshine', unit: '' },
  dt: { label: 'Temperature range', unit: '°C' },
  wet: { label: 'Wet day', unit: '' },
} as const satisfies Record<string, VariableInfo>;

export type Measured = keyof typeof MEASURED;
export type Variable = keyof typeof VARIABLES;
export type Derived = keyof typeof DERIVED;

export const MEASURED_NAMES = Object.keys(MEASURED) as readonly Measured[];
export const VARIABLE_NAMES = Object.keys(VARIABLES) as readonly Variable[];

export function isVariable(name: string): name is Variable {
  return Object.hasOwn(VARIABLES, name);
}

export function isAuxiliary(name: string): boolean {
  return Object.hasOwn(AUXILIARY, name);
}

export function isMeasured(name: string): name is Measured {
  return Object.hasOwn(MEASURED, name);
}

export function isDerived(name: string): name is Derived {
  return Object.hasOwn(DERIVED, name);
}

const INSTRUMENTS: ReadonlyMap<string, string> = new Map([
  ['tmax', 'temperature'],
  ['tmin', 'temperature'],
  ['tmean', 'temperature'],
  ['rh', 'humidity'],
  ['vpd', 'humidity'],
]);

/** What one instrument gives: tmax and tmin are both `temperature`. */
export function instrumentOf(measured: string): string {
  return measured.startsWith('nearby_') ? 'neighbours' : (INSTRUMENTS.get(measured) ?? measured);
}

/** Undefined for a user's own column. */
export function variableInfo(name: string): VariableInfo | undefined {
  if (isVariable(name)) return VARIABLES[name];
  return isDerived(name) ? DERIVED[name] : undefined;
}
