import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { experimentFile, network, onDisk } from './simulated.js';

/** A program with no module: it estimates `scale` times the mean target, or misbehaves at SIM1 as its first word says. */
const PROGRAM = `
import { spawn } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
const [mode, train, test, out, settings] = process.argv.slice(2);
const table = (path) => readFileSync(path, 'utf8').trim().split('\\n').map((line) => line.split(','));
const [[trainHead, ...known], [testHead, ...asked]] = [table(train), table(test)];
const given = JSON.parse(readFileSync(settings, 'utf8'));
const note = (more) => appendFileSync('calls.jsonl', JSON.stringify({ mode, pid: process.pid, train, trainHead, testHead, given, ...more }) + '\\n');
const mean = known.reduce((sum, row) => sum + Number(row.at(-1)), 0) / known.length;
let rows = asked.map(([station, date]) => [station, date, mean * (given.params.scale ?? 1)]).reverse();
const fault = asked[0][0] === 'SIM1' ? mode : 'sound';
if (fault === 'hangs') {
  note({ child: spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' }).pid });
  await new Promise(() => setInterval(() => {}, 1000));
}
note({ shared: asked.filter(([id, date]) => known.some((row) => row[0] === id && row[1] === date)).length });
if (fault === 'fails') throw 'no luck';
if (fault === 'short') rows = rows.slice(2);
if (fault !== 'silent') writeFileSync(out, ['station,date,estimated', ...rows].join('\\n'));
`;

export const command = (mode, keys = '') =>
  `{ label: ${mode}, command: [${JSON.stringify(process.execPath)}, mean.mjs, ${mode}], ${keys} }`;

/** A folder with the program, and e.yaml with these models. */
export function withProgram(models, rest = '', dataset = network()) {
  const experiment = experimentFile(`${rest}\nmodels: [${models.join(', ')}]`);
  const { folder } = onDisk(dataset, { 'mean.mjs': PROGRAM, 'e.yaml': experiment, 'calls.jsonl': '' });
  const calls = () =>
    readFileSync(join(folder, 'calls.jsonl'), 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return { folder, file: join(folder, 'e.yaml'), calls };
}

/** A process that has ended, but that no parent has collected yet, counts as gone. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
