// What follows for one file from its read plan and the user's choices.
import { READING_OPTIONS } from '../../common/options/reading.js';
import { OPTIONS, type OptionName } from '../../common/options/table.js';
import { SERIES_PROVIDERS } from '../../features/providers.js';
import type { ColumnPlan, ReadPlan } from '../../readers/plan.js';
import { COORDINATES } from '../../readers/text/coordinates.js';
import { type Change, type Choices, changesIn, type Pairs } from './choices.js';
import type { Inputs } from './inputs.js';
import type { HeldFile } from './state.js';

const FOR_ALL_FILES: readonly string[] = [
  'stations',
  'select',
  ...SERIES_PROVIDERS.map(({ id }) => id),
  ...COORDINATES,
];

/** The options that each file has for itself. */
export const FILE_OPTIONS = (Object.keys(READING_OPTIONS) as OptionName[])
  .filter((name) => OPTIONS[name].label && !FOR_ALL_FILES.includes(name))
  .sort((a, b) => Number(OPTIONS[a].value.kind === 'switch') - Number(OPTIONS[b].value.kind === 'switch'));

export function plansOf({ read }: Inputs, name: string): ReadPlan[] {
  return read?.plans.filter(({ source }) => source === name) ?? [];
}

/** A column, with the key by which an option names it: its header, or its number where that is not enough. */
export interface Card extends ColumnPlan {
  readonly key: string;
}

function keyed(columns: readonly ColumnPlan[]): Card[] {
  const isUnique = (header: string): boolean => columns.filter((other) => other.header === header).length === 1;
  return columns.map((column, at) => ({
    ...column,
    key: column.header !== '' && isUnique(column.header) ? column.header : `#${at + 1}`,
  }));
}

/** A choice shows at once, though the file has not yet been read with it, or cannot be. */
function withChoices(card: Card, { columns = {} }: Choices): Card {
  const [chosen] = Object.entries(columns).find(([, key]) => key === card.key) ?? [];
  if (chosen !== undefined)
    return chosen === card.use?.value ? card : { ...card, use: { value: chosen, basis: 'given' }, unit: undefined };
  const isTakenAway = card.use && Object.hasOwn(columns as Pairs, card.use.value);
  return isTakenAway ? { key: card.key, header: card.header } : card;
}

/** The columns of all the tables in a file. Those of a file that cannot be read are known by their headers alone. */
export function cardsOf(inputs: Inputs, { file, choices }: HeldFile): Card[] {
  const planned = plansOf(inputs, file.name).map(({ columns }) => columns);
  const seen = inputs.tops
    .filter(({ source }) => source === file.name)
    .map((top) => top.headers.map((header) => ({ header })));
  const cards = (planned.length > 0 ? planned : seen).flatMap(keyed).map((card) => withChoices(card, choices));
  return [...new Map(cards.map((card) => [JSON.stringify([card.key, card.use?.value]), card])).values()];
}

/** The changes that read a column as `wanted`, or not at all where that is empty. */
export function changesToRead({ key, use }: Card, wanted: string, isOwnName: boolean): Change[] {
  // A unit that was chosen for a variable belonged to its former column.
  const set = (subject: string, value?: string): Change[] => [
    { option: 'columns', subject, value },
    { option: 'units', subject },
  ];
  return [...(use ? set(use.value, isOwnName ? undefined : 'none') : []), ...(wanted ? set(wanted, key) : [])];
}

/** The choices of one file that suit another: not its id, its sheet, or a column that the other lacks. */
export function changesToShare(choices: Choices, cards: readonly Card[]): Change[] {
  const isLacking = (key: unknown): boolean =>
    key !== undefined && key !== 'none' && !cards.some((card) => card.key === key);
  const columns = (choices.columns ?? {}) as Pairs;
  return changesIn(choices).filter(({ option, subject }) =>
    subject === undefined ? option !== 'station_id' && option !== 'sheet' : !isLacking(columns[subject]),
  );
}

/** Files such as Lumle_2010.csv and Lumle_2011.csv, by the name that they share. */
export function filesToJoin({ read }: Inputs, files: readonly HeldFile[]): [id: string, names: string[]][] {
  const groups = new Map<string, Set<string>>();
  const spans = new Map(read?.dataset.map(({ station, dates }) => [station.id, [dates[0], dates[dates.length - 1]]]));
  const madeUp = (read?.plans ?? []).filter(
    ({ isIdMadeUp, source }) =>
      isIdMadeUp &&
      files.some((held) => held.file.name === source && held.role === 'records' && !held.choices.station_id),
  );
  for (const { source, stations } of madeUp) {
    const shared = stations[0]?.replace(/^[\d\s_().-]+|[\d\s_().-]+$/g, '') || 'station';
    groups.set(shared, (groups.get(shared) ?? new Set<string>()).add(source));
  }
  // Records of the same days are of different stations.
  const areApart = (names: ReadonlySet<string>): boolean => {
    const ids = new Set(madeUp.filter(({ source }) => names.has(source)).flatMap(({ stations }) => stations));
    const sorted = [...ids].map((id) => spans.get(id) ?? [0, 0]).sort(([one], [other]) => one - other);
    return ids.size > 1 && sorted.every(([first], at) => at === 0 || first >= sorted[at - 1][1]);
  };
  return [...groups].filter(([, names]) => names.size > 1 && areApart(names)).map(([id, names]) => [id, [...names]]);
}
