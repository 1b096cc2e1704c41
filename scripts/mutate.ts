// Plants small faults in the source, one at a time, and counts those that the tests notice. It works in a copy.
// Usage: npm run make -- mutate [--count 40] [--seed 1] src/evaluation src/readers/units …
// A path is tested by the folder that mirrors it in test/. `path=tests,tests` names other tests for it.

import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { sampleIndices, seededRandom } from '../src/numeric/random.js';

interface Mutant {
  readonly file: string;
  readonly offset: number;
  readonly from: string;
  readonly to: string;
}

const SWAPS: Readonly<Record<string, string>> = {
  ...{ '+': '-', '-': '+', '*': '/', '/': '*', '+=': '-=', '-=': '+=' },
  ...{ '<': '>=', '>': '<=', '<=': '>', '>=': '<', '===': '!==', '!==': '===', '&&': '||', '||': '&&' },
  ...{ true: 'false', false: 'true', 'Math.min': 'Math.max', 'Math.max': 'Math.min' },
};
/** Comments, imports and texts, which are left alone. */
const INERT = /\/\*[\s\S]*?\*\/|\/\/.*|^import [^;]*;|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`/gm;
/** The formatter puts spaces around binary operators, and none inside the brackets of a type. */
const SITES =
  /(?<=\S )(?:[-+]=?|[*/]|[<>]=?|[=!]==|&&|\|\|)(?=\s)|\b(?:true|false|Math\.m(?:in|ax))\b|(?<![\w.])\d[\d_]*(?:\.\d+)?(?:e-?\d+)?\b/g;
/** A mutant that makes the tests take so many times as long is taken to loop for ever. */
const PATIENCE = 5;

function filesUnder(path: string): string[] {
  if (statSync(path).isFile()) return path.endsWith('.ts') ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function mutantsOf(file: string): Mutant[] {
  const code = readFileSync(file, 'utf8').replace(INERT, (text) => '_'.repeat(text.length));
  return Array.from(code.matchAll(SITES), ({ 0: from, index: offset }) => {
    const to = SWAPS[from] ?? String(2 * Number(from.replaceAll('_', '')) || 1);
    return { file, offset, from, to };
  });
}

function outcomeOf(copy: string, tests: readonly string[], timeout?: number): 'survived' | 'killed' | 'timed out' {
  const quickly = ['--bail=1', '--pool=threads', '--maxWorkers=1', '--no-isolate', '--experimental.fsModuleCache'];
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    ...quickly,
    `--experimental.fsModuleCachePath=${join(copy, '.cache')}`,
    ...tests,
  ];
  const { status, error } = spawnSync(process.execPath, args, {
    cwd: copy,
    timeout,
    killSignal: 'SIGKILL',
    stdio: 'ignore',
  });
  return error ? 'timed out' : status === 0 ? 'survived' : 'killed';
}

function survives(
  copy: string,
  { file, offset, from, to }: Mutant,
  tests: readonly string[],
  timeout: number,
): boolean {
  const code = readFileSync(join(copy, file), 'utf8');
  writeFileSync(join(copy, file), code.slice(0, offset) + to + code.slice(offset + from.length));
  const outcome = outcomeOf(copy, tests, timeout);
  writeFileSync(join(copy, file), code);
  const lines = code.slice(0, offset).split('\n');
  const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
  console.log(`${outcome} ${file}:${line}:${column}, ${from} to ${to}: ${code.split('\n')[line - 1].trim()}`);
  return outcome === 'survived';
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: 'string', default: '40' }, seed: { type: 'string', default: '1' } },
});
const folder = mkdtempSync(join(tmpdir(), 'heliobench-mutants-'));
const copy = join(folder, 'project');
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const name of readdirSync('.').filter((own) => !['.git', 'node_modules'].includes(own)))
  cpSync(name, join(copy, name), { recursive: true });
symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
if (existsSync('../shared')) symlinkSync(resolve('../shared'), join(folder, 'shared'), 'junction');
process.chdir(copy);

for (const [path, named] of positionals.map((one) => one.split('='))) {
  const tests = named?.split(',') ?? [join('test', path.split('/')[1])];
  const start = performance.now();
  if (outcomeOf(copy, tests) !== 'survived')
    throw new Error(`${tests.join(' and ')} must pass before any fault is planted.`);
  const timeout = Math.ceil(PATIENCE * (performance.now() - start));
  const all = filesUnder(path).flatMap(mutantsOf);
  const chosen = sampleIndices(
    all.length,
    Math.min(all.length, Number(values.count)),
    seededRandom(Number(values.seed)),
  );
  const killed = chosen.filter((at) => !survives(copy, all[at], tests, timeout)).length;
  console.log(`${path}: ${killed} of ${chosen.length} mutants killed, sampled from ${all.length}.`);
}
