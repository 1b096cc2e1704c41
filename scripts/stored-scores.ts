import { statSync, writeFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../src/index.js';
import { scoresOf } from '../src/results/compare/scores.js';
import { BENCHMARKS, hashesOf, type StoredScores } from '../src/workflows/reproduce.js';

const DIGITS = 7;

async function megabytesIn(cache: string): Promise<number> {
  const files = (await readdir(cache)).filter((name) => !name.endsWith('.json'));
  return Math.ceil(files.reduce((bytes, name) => bytes + statSync(join(cache, name)).size, 0) / 1e6);
}

/** Runs a benchmark on downloads into `out`, and stores the scores that `heliobench reproduce` compares with. */
export async function storeScores(name: string, address: string, out: string): Promise<void> {
  const cache = `${out}-cache`;
  let downloaded = 0;
  const onDownload = (): void => {
    downloaded = performance.now();
  };
  const { rankings, record } = await run(join('experiments', BENCHMARKS[name].file), {
    out,
    address,
    cache,
    onDownload,
  });
  const stored: StoredScores = {
    version: 1,
    credits: record.data.credits,
    stations: Math.max(...rankings.map(({ stations }) => stations)),
    megabytes: await megabytesIn(cache),
    seconds: Math.ceil((performance.now() - downloaded) / 1000),
    scores: scoresOf(rankings),
    data: hashesOf(record),
  };
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(DIGITS)) : value;
  writeFileSync(`experiments/scores/${name}.json`, `${JSON.stringify(stored, rounded, 1)}\n`);
}
