import { partOf, roleOf, termsIn } from '../headers/names.js';
import { monthIn, variableInTitle, yearIn } from '../headers/title.js';
import { type TextSource, textSource } from '../source.js';
import { looksLikeDate } from '../table/find-table.js';
import type { Head, Layout } from '../table/layout.js';
import { splitLine } from '../text/cells.js';
import { wholeText } from '../text/decode.js';
import { isNumber } from '../text/numbers.js';
import { monthNamed } from '../vocabulary/months.js';
import { runsAcross } from './across.js';

const MOST_TITLE_LINES = 15;
const YEAR = /\b(19|20)\d\d\b/;

/** One of several tables that stand below each other in a file, each under its own title. */
export interface StackedTable {
  readonly text: TextSource;
  readonly station?: string;
}

interface Part {
  readonly start: number;
  readonly headersAt: number;
  readonly titles: readonly string[];
}

function isDataRow(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  const numbers = filled.filter(isNumber).length;
  const [first = ''] = filled;
  const isKeyed = isNumber(first) || looksLikeDate(first) || monthNamed(first) > 0 || partOf(first) === 'summary';
  return (isKeyed && filled.slice(1).some(isNumber)) || (numbers >= 3 && numbers > filled.length / 2);
}

/** The station after its label, as in "Station: Lumle", or a last title that is only a name. */
function stationIn(titles: readonly string[], separator: string): string | undefined {
  const labelled = titles.flatMap((line) => {
    const [label, ...rest] = line.split(/[:：\t;,]|\s{2,}/).map((part) => part.replaceAll('"', '').trim());
    return roleOf(label) === 'station' ? (rest.find(Boolean) ?? []) : [];
  });
  const last = splitLine(titles.at(-1) ?? '', separator)
    .filter(Boolean)
    .join(' ');
  return labelled[0] ?? (/^[\p{L} .'-]{2,40}$/u.test(last) && termsIn(last).length === 0 ? last : undefined);
}

function partsOf(lines: readonly string[], { separator }: Layout, headerLines: readonly number[]): Part[] {
  return headerLines.map((headersAt, at) => {
    const earliest = at === 0 ? 0 : Math.max(headerLines[at - 1] + 1, headersAt - MOST_TITLE_LINES);
    let start = headersAt;
    while (start > earliest && (at === 0 || !isDataRow(splitLine(lines[start - 1], separator)))) start--;
    return { start, headersAt, titles: lines.slice(start, headersAt).filter((line) => /[\p{L}\d]/u.test(line)) };
  });
}

/**
 * The tables of a file whose headers come again under titles that name another variable, station, year or month.
 * Undefined for any other file. What a title leaves out is as in the table above it.
 */
export async function stackedTables(text: TextSource, head: Head, layout: Layout): Promise<StackedTable[] | undefined> {
  const { separator, preamble = [], headers } = layout;
  const isWide = runsAcross(headers).length > 0;
  // The corner cell of a wide table may name its variable.
  const bare = (line: string): string => (isWide ? line.trim().slice(line.trim().indexOf(separator)) : line).trim();
  const wanted = bare(head.lines[preamble.length]);
  const headerLinesIn = (lines: readonly string[]): number[] =>
    lines.flatMap((line, at) => (at >= preamble.length && bare(line) === wanted ? [at] : []));
  if (!isWide && headerLinesIn(head.lines).length < 2) return undefined;
  const lines = (await wholeText(text)).split('\n');
  const parts = partsOf(lines, layout, headerLinesIn(lines));
  if (parts.length < 2) return undefined;

  const isDated = headers.some((header) => /^(year|date)$/.test(roleOf(header) ?? ''));
  const hasStations = headers.some((header) => roleOf(header) === 'station');
  const stations = parts.map(({ titles }) => (hasStations ? undefined : stationIn(titles, separator)));
  const isByStation = stations[0] !== undefined && new Set(stations.filter(Boolean)).size > 1;
  const isOfQuantity = (line: string): boolean =>
    variableInTitle(line) !== undefined || termsIn(line).includes('other');
  const keys = new Set<string>();
  let [station, quantity]: [string | undefined, string[]] = [undefined, []];
  const blocks = parts.map(({ start, headersAt, titles }, at): StackedTable => {
    const [corner] = splitLine(lines[headersAt], separator);
    const own = [...titles, corner].filter(isOfQuantity);
    // A title that is neither a place nor a time may name a quantity that has no word in our vocabulary.
    const isNew = (line: string): boolean =>
      isWide &&
      !YEAR.test(line) &&
      !parts[0].titles.includes(line) &&
      !(isByStation && line.includes(stations[at] ?? '\n'));
    const isOwn = own.length > 0 || titles.some(isNew);
    const inherited = isOwn ? [] : quantity.map((line) => line.replace(YEAR, ''));
    if (isOwn) quantity = own;
    if (isByStation) station = stations[at] ?? station;
    const period = isDated ? [] : [monthIn(titles)?.month, yearIn(titles)];
    keys.add([station, isWide && quantity.map(variableInTitle), period].join());
    const content = [...inherited, ...lines.slice(start, parts[at + 1]?.start)].join('\n');
    return {
      text: { ...textSource(text.name, content), sheet: text.sheet, linesBefore: start - inherited.length },
      station,
    };
  });
  return keys.size > 1 ? blocks : undefined;
}
