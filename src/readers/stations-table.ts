import { unguarded } from '../common/csv.js';
import { partOf, roleOf, variableOf } from './headers/names.js';
import { refusal } from './messages.js';
import { runsAcross } from './reshape/across.js';
import type { TextSource } from './source.js';
import { layoutWith } from './table/find-table.js';
import type { Head, Layout } from './table/layout.js';
import { eachRow, SPACES } from './text/cells.js';
import {
  COORDINATE_RANGES,
  COORDINATES,
  coordinateNamed,
  coordinateUnder,
  plainId,
  type Site,
} from './text/coordinates.js';
import { isMissingWord, isNumber } from './text/numbers.js';
import { COORDINATE_TERMS } from './vocabulary/roles.js';
import { compact } from './vocabulary/words.js';

const ID_HEADERS: readonly string[] = [
  'station',
  'stationid',
  'id',
  'stn',
  'code',
  'stationcode',
  'site',
  'name',
  'stationname',
];

function indexOfAny(headers: readonly string[], names: readonly string[]): number {
  return names.map((name) => headers.map(compact).indexOf(name)).find((index) => index >= 0) ?? -1;
}

function idColumn(headers: readonly string[]): number {
  const tests = [(header: string) => roleOf(header) === 'station', (header: string) => partOf(header) === 'place'];
  return [indexOfAny(headers, ID_HEADERS), ...tests.map((test) => headers.findIndex(test))].find((at) => at >= 0) ?? -1;
}

/** The layout of a table of stations: it has ids and latitudes, and no dates or weather. */
export function stationsLayout(head: Head): Layout | undefined {
  const pattern = new RegExp(`^(?=.*(?<![a-z])(${COORDINATE_TERMS.latitude.replaceAll(' ', '|')}))[^:=]*$`, 'i');
  const layout = [[',', ';', '\t', '|'], [SPACES]]
    .map((separators) => layoutWith({ ...head, lines: head.lines.slice(0, 30) }, pattern, separators))
    .find((found) => found?.headers.some((header) => coordinateNamed(header) === 'latitude'));
  if (!layout || idColumn(layout.headers) < 0 || layout.headers.some((header) => isNumber(header))) return undefined;
  const { headers } = layout;
  const hasValues = headers.some((header) => variableOf(header) ?? partOf(header) === 'value');
  const hasTimes = headers.some((header) => (roleOf(header) ?? 'station') !== 'station');
  const isWeather = (hasValues && hasTimes) || runsAcross(headers).length > 0;
  return isWeather
    ? undefined
    : { ...layout, firstLine: layout.firstLine - (layout.units && /\d/.test(layout.units.join()) ? 1 : 0) };
}

export async function readStations(
  text: TextSource,
  { headers, separator, firstLine }: Layout,
): Promise<Map<string, Site>> {
  const [idAt, nameAt] = [idColumn(headers), indexOfAny(headers, ['name', 'stationname', 'nombre', 'nome', 'nom'])];
  const sites = new Map<string, Site>();
  await eachRow(text, separator, firstLine, (cells) => {
    const id = plainId(unguarded(cells.text(idAt)));
    if (id === '' || cells.count < 2) return;
    const place = `${text.name}, line ${cells.line}`;
    if (cells.all().slice(headers.length).some(Boolean)) {
      throw refusal(
        'bad-station-row',
        `${place} has more cells than there are headers. Put a name with a comma in quotes.`,
      );
    }
    // Beside 27,7 an altitude of 1.350 is in thousands.
    const latitude = cells.text(headers.findIndex((header) => coordinateNamed(header) === 'latitude'));
    const mark = latitude.includes(',') ? 'comma' : 'point';
    const coordinates = COORDINATES.map((name) => {
      const index = headers.findIndex((header) => coordinateNamed(header) === name);
      const cell = index < 0 ? '' : cells.text(index);
      const value = coordinateUnder(name, headers[index] ?? '', cell, mark);
      if (value !== undefined || isMissingWord(cell))
        return [name, value && /\b(ft|feet)\b/.test(headers[index]) ? 0.3048 * value : value];
      const unit = name === 'altitude' ? 'metres' : 'degrees';
      throw refusal(
        'bad-coordinate',
        `${place}: "${cell}" is no ${name}. Give ${unit} from ${COORDINATE_RANGES[name].join(' to ')}.`,
      );
    });
    const site: Site = {
      name: (nameAt >= 0 && unguarded(cells.text(nameAt))) || undefined,
      ...Object.fromEntries(coordinates),
    };
    if (sites.has(id) && JSON.stringify(sites.get(id)) !== JSON.stringify(site)) {
      throw refusal(
        'station-listed-twice',
        `${place}: the station ${id} is listed twice, differently. Keep one of its rows.`,
      );
    }
    sites.set(id, site);
  });
  return sites;
}
