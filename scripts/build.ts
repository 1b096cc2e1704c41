import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { buildApp } from './build-app.js';
import { buildCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';
import { type BuildStep, runIfStale } from './build-stamps.js';
import { buildTypes } from './build-types.js';

/** A step that first removes what an earlier build of it has left. */
function replacing(glob: string, run: BuildStep['run']): BuildStep['run'] {
  return () => {
    for (const path of globSync(glob)) rmSync(path);
    return run();
  };
}

async function writeJsonSchema(): Promise<void> {
  const [z, { experimentSchema }] = await Promise.all([import('zod/mini'), import('../src/config/schema.js')]);
  // Rows in memory may hold values that JSON cannot, and no file has them.
  const schema = z.toJSONSchema(experimentSchema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
  writeFileSync(
    'dist/experiment.schema.json',
    JSON.stringify({ ...schema, title: 'heliobench experiment' }, undefined, 1),
  );
}

const TOOLS = ['scripts/build*.ts', 'package.json', 'package-lock.json', 'tsconfig.json'];
const PAGE = 'dist/heliobench.html';
const ALL = [...TOOLS, 'src/**'];

const STEPS: readonly BuildStep[] = [
  {
    name: 'kernels',
    inputs: ['scripts/build-kernels.ts', 'node_modules/assemblyscript/package.json', 'src/numeric/assembly/**'],
    output: 'src/numeric/kernels.generated.ts',
    run: buildKernels,
  },
  {
    name: 'command',
    inputs: [...ALL, '!src/web/**'],
    output: 'dist/cli/main.js',
    run: replacing('dist/**/*.js', buildCommand),
  },
  { name: 'page', inputs: [...ALL, 'LICENSE'], output: PAGE, run: () => buildApp(PAGE) },
  { name: 'types', inputs: ALL, output: 'dist/index.d.ts', run: replacing('dist/**/*.d.ts', buildTypes) },
  {
    name: 'experiments',
    inputs: ['experiments/**'],
    output: 'dist/experiments',
    run: replacing('dist/experiments/**', async () => cpSync('experiments', 'dist/experiments', { recursive: true })),
  },
  { name: 'schema', inputs: ALL, output: 'dist/experiment.schema.json', run: writeJsonSchema },
];

// `npm run build -- kernels command` runs only those steps.
const chosen = process.argv.slice(2);
for (const step of STEPS) if (chosen.length === 0 || chosen.includes(step.name)) await runIfStale(step);
