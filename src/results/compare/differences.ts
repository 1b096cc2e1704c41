import type { Results } from '../read-results.js';

/** Something that two runs do not share. A side is absent where that run lacks it. */
export interface Difference {
  readonly in: 'experiment' | 'data' | 'versions';
  /** Such as `split.test`, `models.knn.params.k` or `station BAS`. */
  readonly what: string;
  readonly first?: string;
  readonly second?: string;
}

type Facts = Map<string, string>;

const HASH_DIGITS = 12;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Each plain value under its path. Lists of names stay whole. */
function flatten(value: unknown, path: string, facts: Facts): Facts {
  const items = Array.isArray(value) && value.some(isRecord) ? value : undefined;
  if (items?.length === 1) flatten(items[0], path, facts);
  else if (items) for (const [at, item] of items.entries()) flatten(item, `${path}.${item?.name ?? at + 1}`, facts);
  else if (isRecord(value))
    for (const [key, own] of Object.entries(value)) flatten(own, path ? `${path}.${key}` : key, facts);
  else if (value !== undefined) facts.set(path, Array.isArray(value) ? value.join(', ') : String(value));
  return facts;
}

/** The settings of a model that only one run has are left out, since the table of scores shows it. */
function experimentFacts({ record }: Results, sharedLabels: ReadonlySet<string>): Facts {
  const { name, description, report, models, ...settings }: Record<string, unknown> = record.experiment;
  const facts = flatten(settings, '', new Map());
  for (const entry of Array.isArray(models) ? models.filter(isRecord) : []) {
    const { label, model, ...own } = entry;
    if (sharedLabels.has(String(label ?? model))) flatten(own, `models.${label ?? model}`, facts);
  }
  for (const { label, id } of record.models) if (sharedLabels.has(label)) facts.set(`models.${label}.model`, id);
  return facts;
}

/** A file that was only moved or renamed is no difference. */
function dataFacts({ record, stations }: Results, other: Results): Facts {
  const theirs = new Set(other.record.data.files.map(({ sha256 }) => sha256));
  const files = record.data.files.filter(({ sha256 }) => !theirs.has(sha256));
  return new Map([
    ...files.map(({ path, sha256 }): [string, string] => [`file ${path}`, `SHA-256 ${sha256.slice(0, HASH_DIGITS)}`]),
    ...stations.map(({ id, latitude, longitude, altitude }): [string, string] => [
      `station ${id}`,
      `at ${[latitude?.toFixed(2), longitude?.toFixed(2), altitude?.toFixed(0)].filter(Boolean).join(', ')}`,
    ]),
  ]);
}

function between(part: Difference['in'], first: Facts, second: Facts): Difference[] {
  return [...new Set([...first.keys(), ...second.keys()])]
    .map((what) => ({ in: part, what, first: first.get(what), second: second.get(what) }))
    .filter((one) => one.first !== one.second);
}

export function differencesOf(first: Results, second: Results): Difference[] {
  const theirs = new Set(second.record.models.map(({ label }) => label));
  const labels = new Set(first.record.models.map(({ label }) => label).filter((label) => theirs.has(label)));
  const [ourVersions, theirVersions] = [first, second].map(({ record }) => flatten(record.versions, '', new Map()));
  return [
    ...between('experiment', experimentFacts(first, labels), experimentFacts(second, labels)),
    ...between('data', dataFacts(first, second), dataFacts(second, first)),
    ...between('versions', ourVersions, theirVersions),
  ];
}
