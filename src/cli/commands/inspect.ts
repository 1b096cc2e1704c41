import type { Command } from 'commander';
import { flagOf } from '../../common/options/table.js';
import { listed, printable, rounded } from '../../common/wording.js';
import { variableInfo } from '../../data/variables.js';
import type { Basis, Choice, ReadPlan, Settings } from '../../readers/plan.js';
import type { Inspection } from '../../workflows/inspect.js';
import { addDataOptions, type DataFlags, dataSourceFrom } from '../data-options.js';
import { examples } from '../options.js';
import { aligned, print } from '../output.js';

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const BASES: Readonly<Record<Basis, string>> = {
  given: 'given by you',
  stated: 'stated in the file',
  provider: 'known of the provider',
  inferred: 'inferred',
  assumed: 'assumed',
};

/** What the file itself says needs no remark. */
function choiceText(choice?: Choice<unknown>): string {
  const isPlain = choice?.basis === 'stated' || choice?.basis === 'provider';
  return choice ? `${choice.value}${isPlain ? '' : ` (${BASES[choice.basis]})`}` : '';
}

function planText({ format, columns, settings }: ReadPlan): string {
  const rows = columns.flatMap(({ header, use, unit }) =>
    use ? [[header, choiceText(use), choiceText(unit), (unit && variableInfo(use.value)?.unit) ?? '']] : [],
  );
  const choices = Object.entries(settings).map(
    ([name, { value, basis }]) => `${printable(`${flagOf(name as keyof Settings)} ${value}`)} (${BASES[basis]})\n`,
  );
  return `: ${format}\n${indented(aligned([['column', 'read as', 'unit', 'converted to'], ...rows], 'llll') + choices.join(''))}`;
}

/** Files that were read alike are shown together. */
function filesText({ plans, otherColumns, notes }: Inspection): string {
  const groups = new Map<string, Set<string>>();
  for (const plan of plans)
    groups.set(planText(plan), (groups.get(planText(plan)) ?? new Set<string>()).add(plan.file));
  const remarks = [...(otherColumns.length > 0 ? [`Not read: ${listed(otherColumns, 20)}.`] : []), ...notes];
  return [
    ...[...groups].map(([text, files]) => printable(listed([...files], 3)) + text),
    ...remarks.map((remark) => `${printable(remark)}\n`),
  ].join('');
}

function stationText(
  { station, resolution, coverage }: Inspection['stations'][number],
  { findings }: Inspection,
): string {
  const { id, name, latitude, longitude, altitude } = station;
  const place = Number.isNaN(latitude)
    ? [`no latitude, so nothing is checked against the sun (give ${flagOf('latitude')})`]
    : [
        `latitude ${latitude}`,
        longitude !== undefined && `longitude ${longitude}`,
        altitude !== undefined && `${altitude} m`,
      ];
  const rows = coverage.map(({ variable, values, from, to, share, gaps, longestGap, least, mean, greatest }) => [
    ...[variable, String(values), from, to, `${rounded(100 * share, 1)}%`, String(gaps)],
    longestGap ? `${longestGap.length} after ${longestGap.after}` : '',
    ...[least, mean, greatest].map((value) => rounded(value, 1)),
  ]);
  const table = aligned(
    [['variable', 'values', 'from', 'to', 'covered', 'gaps', 'longest gap', 'min', 'mean', 'max'], ...rows],
    'lrllrrlrrr',
  );
  const own = findings
    .filter((finding) => finding.station === id)
    .map(({ action, message }) => `${action === 'flagged' ? 'Flagged: ' : ''}${message}\n`);
  const title = printable(
    `${id}${name === id ? '' : ` (${name})`}: ${[...place, resolution].filter(Boolean).join(', ')}`,
  );
  return `\n${title}\n${indented(table + (own.join('') || 'No findings.\n'))}`;
}

async function action(files: string[], flags: DataFlags): Promise<void> {
  const { inspect, nodePlatform } = await import('../workflows.js');
  const inspection = await inspect(nodePlatform, dataSourceFrom(files, flags));
  await print([filesText(inspection), ...inspection.stations.map((station) => stationText(station, inspection))]);
}

export function register(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how files are read, what they cover, and what looks wrong')
    .argument('<files...>', 'data files, folders or globs')
    .addHelpText('after', examples('inspect station.xlsx --latitude 27.7'))
    .action(action);
  addDataOptions(command);
}
