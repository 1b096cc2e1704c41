// What Redis adds to a run, and what repeating a finished run costs. Usage: npm run bench -- queue
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { simulateNetwork } from '../src/data/simulate.js';
import { writeWhole } from '../src/node/files.js';
import { tidyCsv } from '../src/writers/tidy.js';
import { COMMAND, heliobench, type Measurement, median, printRow, SCRATCH, shown } from './measure.js';

/** A model whose fit takes a set time, so that only the cost of moving it differs. */
const PLUGIN = `
const fitted = { predict: (rows) => rows.column('h0').map((h0) => h0 / 2), toJSON: () => null };
export default {
  id: 'busy', family: 'baseline', source: 'bench', inputs: ['h0'], parameters: { milliseconds: { type: 'number' } },
  fit(rows, { params }) { for (const end = Date.now() + params.milliseconds; Date.now() < end; ); return fitted; },
  restore: () => fitted,
};`;
const STATIONS = 40;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

async function started(program: string, args: string[], ready: RegExp): Promise<ChildProcess> {
  const child = spawn(program, args, { cwd: SCRATCH });
  process.on('exit', () => child.kill());
  await new Promise((resolve) =>
    [child.stdout, child.stderr].map((stream) =>
      stream.on('data', (text) => ready.test(String(text)) && resolve(child)),
    ),
  );
  return child;
}

const [plugin, experiment, out] = ['busy.mjs', 'experiment.json', 'out'].map((name) => join(SCRATCH, name));
writeFileSync(plugin, PLUGIN);
const dataset = simulateNetwork({ stations: STATIONS, firstYear: 2011, lastYear: 2020, latitudes: [47, 47] });
writeWhole(join(SCRATCH, 'data.csv'), tidyCsv(dataset));
const port = await freePort();
const url = `redis://127.0.0.1:${port}`;
await started('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], /Ready to accept/);
await started(process.execPath, [COMMAND, 'worker', '--redis', url, '--workers', '2', '--plugin', plugin], /Serving/);

function compare(milliseconds: number, copies: number): [local: Measurement, queued: Measurement, again: Measurement] {
  const models = Array.from({ length: copies }, (_, copy) => ({
    model: 'busy',
    label: `busy-${copy}`,
    params: { milliseconds },
  }));
  writeFileSync(
    experiment,
    JSON.stringify({ data: { files: ['data.csv'], latitude: 47, simulated: true }, plugins: [plugin], models }),
  );
  const run = (...args: string[]): Measurement =>
    heliobench('run', experiment, '--out', out, '--no-report', '--workers', '2', ...args);
  const rounds = [1, 2, 3].map(() => [run('--fresh'), run('--fresh', '--redis', url), run()]);
  const [local, queued, again] = [0, 1, 2].map((way) => median(rounds.map((round) => round[way])));
  return [local, queued, again];
}

printRow('Tasks', 'Two threads', 'Through Redis', 'Added', 'Added per task', 'Repeated');
printRow('---', '--:', '--:', '--:', '--:', '--:');
for (const [milliseconds, copies] of [
  [1000, 1],
  [0, 50],
]) {
  const [local, queued, again] = compare(milliseconds, copies);
  const added = queued.seconds - local.seconds;
  const shares = [
    `${((100 * added) / local.seconds).toFixed(1)}%`,
    `${((1000 * added) / (STATIONS * copies)).toFixed(1)} ms`,
  ];
  printRow(`${STATIONS * copies} of ${milliseconds} ms`, shown(local), shown(queued), ...shares, shown(again));
}
process.exit();
