// How often columns with meaningless headers are known by their values, on the stations of ../shared/data.
// Usage: npm run bench -- recognition
import type { StationRecord } from '../src/data/dataset.js';
import { recordBetween } from '../src/data/dataset.js';
import { nodePlatform } from '../src/node/platform.js';
import { bytesSource } from '../src/readers/source.js';
import { loadData } from '../src/workflows/load-data.js';
import { tidyColumns, tidyCsv } from '../src/writers/tidy.js';

const SETS = {
  tidy: ['switzerland', 'netherlands', 'ireland', 'georgia'],
  world: ['korea', 'europe', 'towers', 'usa', 'brazil-sunshine'],
};
const DAYS = 730;
const counts = new Map<string, number>();

/** Reads two years of a station with its headers hidden, and counts what becomes of the radiation and the sunshine. */
async function judge(record: StationRecord, without?: string): Promise<void> {
  const columns = new Map(
    [...record.columns].filter(([name, values]) => name !== without && values.some(Number.isFinite)),
  );
  const names = tidyColumns([{ ...record, columns }]);
  const text = [...tidyCsv([{ ...record, columns }])]
    .join('')
    .replace(/.*/, ['station', 'date', ...names.map((_, at) => `X${at}x`)].join());
  const sources = [bytesSource('hidden.csv', new TextEncoder().encode(text))];
  const loaded = await loadData(nodePlatform, { latitude: record.station.latitude }, { sources }).catch(
    () => undefined,
  );
  for (const name of ['radiation', 'sunshine']) {
    const at = loaded?.plans[0].columns.findIndex(({ use }) => use?.value === name) ?? -1;
    const outcome = at < 0 ? 'not taken' : names[at - 2] === name ? 'right' : `wrong (${names[at - 2]})`;
    const key = `${name}, ${names.includes(name) ? 'present' : 'absent'}${without && name !== without ? ', alone' : ''}: ${outcome}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
}

for (const [folder, sets] of Object.entries(SETS)) {
  const data = { files: sets.map((set) => `${set}.csv*`), stations: 'stations.csv' };
  const { dataset } = await loadData(nodePlatform, data, { baseDir: `../shared/data/${folder}` });
  for (const whole of dataset) {
    const first = whole.dates[whole.columns.get('radiation')?.findIndex(Number.isFinite) ?? 0];
    const record = recordBetween(whole, first, first + DAYS);
    await judge(record);
    await judge(record, 'radiation');
  }
}
for (const [key, count] of [...counts].sort()) console.log(`${key}: ${count}`);
