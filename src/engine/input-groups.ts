// Which inputs share one Shapley value. Inputs that are derived from one another cannot be varied apart: the model
// would be asked about days that cannot exist.
import { listed } from '../common/wording.js';
import { madeFrom } from '../data/derived.js';
import { usesOtherDays } from '../data/rows.js';
import { instrumentOf, isMeasured } from '../data/variables.js';
import { instrumentsFor, variablesIn } from '../models/inputs.js';

const SEASON = 'season';
const OF_THE_SEASON: readonly string[] = ['h0', 'doy', 'month', 'daylength', 'rso'];
/** A group is plotted against the first of these that it has. */
const MAIN_INPUTS: readonly string[] = ['s', 'dt', 'h0'];

export interface InputGroup {
  readonly name: string;
  /** Variables or expressions. The first stands for the group in figures. */
  readonly members: readonly string[];
}

/** What can vary freely behind an input. Another day's value is free of today's. */
function sourcesOf(input: string): string[] {
  if (usesOtherDays(input)) return [input];
  const sources = variablesIn([input]).flatMap((name) => {
    if (OF_THE_SEASON.includes(name)) return [SEASON];
    return madeFrom(name).length > 0 && name !== 'tmean' ? madeFrom(name) : [name === 'phi' ? 'latitude' : name];
  });
  return [...new Set(sources)];
}

function mainFirst(members: readonly string[]): string[] {
  const main = MAIN_INPUTS.find((name) => members.includes(name)) ?? members[0];
  return [...new Set([main, ...members])];
}

/** Each input alone, except that one which follows from others joins them: `dt` with `tmax` and `tmin`. */
function groupsOfInputs(inputs: readonly string[]): InputGroup[] {
  const sources = new Map(inputs.map((input) => [input, sourcesOf(input)]));
  let groups = inputs.map((input) => [input]);
  for (const [input, own] of sources) {
    const parts = inputs.filter((other) => other !== input && sources.get(other)?.every((one) => own.includes(one)));
    if (!own.every((one) => parts.some((part) => sources.get(part)?.includes(one)))) continue;
    const joined = groups.filter((group) => [input, ...parts].some((one) => group.includes(one)));
    groups = groups.flatMap((group) => (group === joined[0] ? [joined.flat()] : joined.includes(group) ? [] : [group]));
  }
  return groups.map((group) => {
    const members = mainFirst(group);
    const isSeason = members.length > 1 && members.every((input) => String(sources.get(input)) === SEASON);
    return { name: isSeason ? SEASON : listed(members), members };
  });
}

/** The variables of each instrument together. The date and the station's position make one more group. */
function groupsOfInstruments(variables: readonly string[], isPooled: boolean): InputGroup[] {
  const groups = new Map<string, string[]>();
  for (const name of variables) {
    const instrument = isMeasured(name) ? instrumentOf(name) : instrumentsFor([name])[0];
    const key = instrument ?? (isPooled ? 'season and site' : SEASON);
    groups.set(key, [...(groups.get(key) ?? []), name]);
  }
  return [...groups].map(([name, members]) => ({ name, members: mainFirst(members) }));
}

/**
 * The groups of a model that has these `inputs`, and that was seen to ask for the columns in `read`. One that builds
 * features of its own is explained by instrument.
 */
export function inputGroups(inputs: readonly string[], read: readonly string[], isPooled: boolean): InputGroup[] {
  const further = read.filter((column) => !inputs.includes(column));
  const variables = variablesIn(further);
  const isLiteral =
    !further.some(usesOtherDays) && variables.every((name) => inputs.includes(name) || OF_THE_SEASON.includes(name));
  if (!isLiteral) return groupsOfInstruments([...new Set([...variablesIn(read), 'h0'])], isPooled);
  const members = [...new Set([...inputs.filter((input) => read.includes(input)), ...variables])];
  return groupsOfInputs(members.length > 0 ? members : ['h0']);
}

/** The index of the group that brings the date and the station with it. */
export function seasonGroup(groups: readonly InputGroup[]): number {
  return Math.max(
    0,
    groups.findIndex(({ members }) => members.some((input) => sourcesOf(input).includes(SEASON))),
  );
}
