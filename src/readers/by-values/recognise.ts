import { dayOfYear } from '../../data/calendar.js';
import { sunDay } from '../../solar/geometry.js';
import { mayBeMeasured, splitHeader, termsIn, variableOf, variableOfTerms } from '../headers/names.js';
import { stemOf } from '../source.js';
import type { Setup } from '../table/collect.js';
import { siteInRow } from '../table/collect.js';
import type { ValueColumn } from '../table/columns.js';
import { statedUnit, variableColumn } from '../table/columns.js';
import { numbersIn } from '../table/rows.js';
import type { Site } from '../text/coordinates.js';
import { coordinateNamed, mergeSites, plainId } from '../text/coordinates.js';
import { HIGH_CODES, isMissingCode, parseNumber } from '../text/numbers.js';
import { parseUnit } from '../units/units.js';
import { wordsOf } from '../vocabulary/words.js';
import type { Recognisable, Times } from './signatures.js';
import { areExtremes, matchOf } from './signatures.js';

const [MOST_DAYS, MOST_LOGGER_ROWS, MOST_COLUMNS] = [800, 3000, 60];

/** Parts of a header that point to a variable, without naming it. */
const HINTS: Readonly<Record<Recognisable, RegExp>> = {
  radiation: /rad|sol(?!o)|glo|irr|ghi|\bsw|mj|w ?m ?2|pyr|^[ihg][gh]?$/,
  sunshine: /sun|hel|insol|bright|son|zon/,
  tmax: /^(t.*)?(max|maks)|^t.?x$|^hi/,
  tmin: /^(t.*)?min|^t.?n$|^lo(w|$)/,
  rain: /rain|prec|plu|ppt|^p+r?$/,
};
/** What rises and falls with the radiation, or is computed in its place. */
const LOOKALIKES =
  /\b(power|yield|pv|lux|uv|ppfd|poa|gti|r ?n|net|dni|dir|dif|bhi|est|pred|forecast|model|sim|calc|fit|et|ev|le\b|toa|ext|clear|cs|r ?so|ra\b|h ?[0o]\b)|outgoing|up\b|refl|tilt|incl|heat|latent|leaf|canopy|surf|skin|batt|logger|intern|chill|feel|app|globe|record|accum|cumul/;

/** What the values of the unread columns tell. */
export interface Recognised {
  /** The clear winners, which are read. */
  readonly taken: readonly ValueColumn[];
  /** For each variable that is still lacking, the columns that may hold it. */
  readonly doubtful: ReadonlyMap<Recognisable, readonly number[]>;
}

/** The numbers in some columns of the first station's first rows. */
export async function firstRows(
  { sheet, options, columns, stamps, interval }: Pick<Setup, 'sheet' | 'options' | 'columns' | 'stamps' | 'interval'>,
  indices: readonly number[],
): Promise<Times & { readonly values: ReadonlyMap<number, number[]> }> {
  const { layout, settings } = sheet;
  const [reader, stationAt] = [stamps.restarted(), columns.roles.station];
  const values = new Map(indices.map((index): [number, number[]] => [index, []]));
  const times: number[] = [];
  const codes = settings.missing?.value.map(Number) ?? [];
  let [station, site, count]: [string | undefined, Site, number] = [undefined, {}, 0];
  await sheet.rows.each((cells) => {
    const id = stationAt === undefined ? stemOf(sheet.file) : cells.text(stationAt);
    if (reader.read(cells) === 'fine' && id === (station ?? id)) {
      if (station === undefined) site = siteInRow(layout, cells);
      station = id;
      times.push(reader.date + (reader.seconds || 0) / 86_400);
      for (const [index, own] of values) {
        const value = Number(parseNumber(cells.text(index), settings.decimal?.value ?? 'point'));
        own.push(isMissingCode(value) || HIGH_CODES.includes(value) || codes.includes(value) ? Number.NaN : value);
      }
    }
    return times.length < (interval ? MOST_LOGGER_ROWS : MOST_DAYS) && ++count < 20 * MOST_DAYS;
  });
  const { latitude } = mergeSites(options.own, options.sites?.get(plainId(station ?? '')), site, layout.site, options);
  const isMonthly = reader.isMonth || Math.abs(times[2] - times[0]) > 55;
  const sunOf = (time: number): ReturnType<typeof sunDay> =>
    sunDay(latitude ?? 0, dayOfYear(Math.floor(time)) + (reader.isMonth ? 14 : 0));
  return {
    times,
    values,
    isMonthly,
    isLogger: interval !== undefined,
    sun: latitude === undefined ? undefined : times.map(sunOf),
  };
}

/**
 * Tries each unread column as each variable that the table lacks. A column is taken where it alone fits, and where its
 * values are distinctive or its header points the same way.
 */
export async function recognise(setup: Parameters<typeof firstRows>[0]): Promise<Recognised> {
  const { sheet, options, columns } = setup;
  const { layout, sample } = sheet;
  const indexOf = (name: string): number | undefined => columns.values.find((column) => column.name === name)?.index;
  // What a provider's reader leaves out, it leaves out on purpose.
  const isProviders = layout.known !== undefined && layout.headers[0] !== '#1';
  const lacking = (Object.keys(HINTS) as Recognisable[]).filter(
    (name) =>
      (name === 'radiation' || !isProviders) && indexOf(name) === undefined && options.columns?.[name] === undefined,
  );
  const wordsAt = (index: number): string => wordsOf(splitHeader(layout.headers[index])[0]).join(' ');
  let free = (lacking.length > 0 ? columns.unread : [])
    .filter((index) => !isProviders || HINTS.radiation.test(wordsAt(index)))
    .filter((index) => !coordinateNamed(layout.headers[index]) && !variableOf(layout.headers[index]))
    .slice(0, MOST_COLUMNS)
    .filter(
      (index) => mayBeMeasured(layout.headers[index], numbersIn(sample, index)) && !LOOKALIKES.test(wordsAt(index)),
    );
  const [taken, doubtful]: [ValueColumn[], Map<Recognisable, number[]>] = [[], new Map()];
  if (free.length === 0) return { taken, doubtful };
  const rows = await firstRows(setup, [...free, ...columns.values.map(({ index }) => index)]);
  const valuesOf = (name: string): number[] | undefined =>
    rows.values.get(indexOf(name) ?? taken.find((column) => column.name === name)?.index ?? -1);

  for (const name of lacking) {
    const partner = valuesOf(name === 'radiation' ? 'sunshine' : 'radiation');
    const hasOtherExtreme = (values: number[]): boolean => {
      const known = valuesOf(name === 'tmax' ? 'tmin' : 'tmax');
      const others = known
        ? [known]
        : free.map((index) => rows.values.get(index) ?? []).filter((one) => matchOf(name, one, rows));
      return others.some((other) => (name === 'tmax' ? areExtremes(values, other) : areExtremes(other, values)));
    };
    const all = free.flatMap((index) => {
      const [text, values = []] = [statedUnit(layout, index, name), rows.values.get(index)];
      const stated = parseUnit(name, options.units?.[name]?.toString() ?? text ?? '');
      if (text !== undefined && !stated) return [];
      const isNamedInPart = variableOfTerms(termsIn(layout.headers[index])) === name;
      const isHinted =
        isNamedInPart || HINTS[name].test(wordsAt(index)) || (name === 'radiation' && text !== undefined);
      const match = matchOf(name, values, { ...rows, partner }, stated);
      const isPaired = isHinted || !name.startsWith('tm') || hasOtherExtreme(values);
      // A header with a word of ours that is not this variable's is of something else.
      const isNeutral = termsIn(layout.headers[index]).every((term) =>
        ['filler', 'daily', 'mean', 'total'].includes(term),
      );
      return (match && isPaired && (isHinted || isNeutral)) || (isHinted && name === 'radiation')
        ? [{ index, isHinted, match, stated }]
        : [];
    });
    const strong = all.filter(({ isHinted, match }) => match && (isHinted || match.isDistinctive));
    const [{ index = -1, match = undefined, stated = undefined } = {}] = strong;
    const hasUnit = name !== 'radiation' || rows.isLogger || (stated ?? match?.unit) !== undefined;
    // In a table of months a maximum may be the highest reading, and not the mean of the days'.
    if (strong.length === 1 && match && hasUnit && !isProviders && !(rows.isMonthly && name.startsWith('tm'))) {
      const column = variableColumn(sheet, name, index, options);
      const unit =
        !column.unit && match.unit && !rows.isMonthly ? { unit: match.unit, unitBasis: 'inferred' as const } : {};
      taken.push({ ...column, ...unit, basis: 'inferred', evidence: match.evidence, isOptional: true });
      free = free.filter((other) => other !== index);
    } else if (all.length > 0)
      doubtful.set(
        name,
        (strong.length > 0 ? strong : all).map((one) => one.index),
      );
  }
  for (const [name, indices] of doubtful)
    doubtful.set(
      name,
      indices.filter((index) => free.includes(index)),
    );
  return { taken, doubtful: new Map([...doubtful].filter(([, { length }]) => length > 0)) };
}
