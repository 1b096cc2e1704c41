import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';
import { buildApp } from './build-app.js';
import { licencesOf, packagesIn } from './build-licences.js';
import { type BuildStep, runIfStale } from './build-stamps.js';

/** The packages that every run and its report need. The others are loaded from their own folders, on first use. */
const BUNDLED: readonly string[] = [
  '@observablehq/plot',
  'commander',
  'fastest-levenshtein',
  'fflate',
  'jstat',
  'linkedom',
  'topojson-client',
  'world-atlas',
  'write-excel-file',
  'yaml',
  'zod',
];

/** The kernels go into a module as text, so that the core needs no file system to load them. */
async function compileKernels(): Promise<void> {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = [
    '-O3',
    '--noAssert',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--initialMemory',
    '1',
    '--outFile',
    'kernels',
  ];
  const writeFile = (_name: string, binary: Uint8Array | string): void => {
    const text = Buffer.from(binary).toString('base64');
    writeFileSync('src/numeric/kernels.generated.ts', `export const KERNELS: string = '${text}';\n`);
  };
  const { error } = await asc.main(['src/numeric/assembly/index.ts', ...flags], { writeFile, stderr: process.stderr });
  if (error) throw error;
}

function removeAll(glob: string): void {
  for (const path of globSync(glob)) rmSync(path);
}

function writeTypes(): void {
  removeAll('dist/**/*.d.ts');
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], {
    stdio: 'inherit',
  });
  // No program imports the page.
  rmSync('dist/web', { recursive: true });
}

/** Loading hundreds of small modules one by one takes longer than a whole run of formulas. */
async function bundle(): Promise<void> {
  const { dependencies }: { dependencies: Record<string, string> } = JSON.parse(readFileSync('package.json', 'utf8'));
  removeAll('dist/**/*.js');
  const { metafile } = await build({
    metafile: true,
    entryPoints: ['src/index.ts', 'src/cli/main.ts', 'src/node/threads/thread.ts', 'src/node/threads/helper.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    // Node reads every line at every start.
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // linkedom works without canvas.
    external: ['canvas', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(packagesIn(metafile)));
  chmodSync('dist/cli/main.js', 0o755);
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
    inputs: [...TOOLS, 'src/numeric/assembly/**'],
    output: 'src/numeric/kernels.generated.ts',
    run: compileKernels,
  },
  { name: 'command', inputs: [...ALL, '!src/web/**'], output: 'dist/cli/main.js', run: bundle },
  { name: 'page', inputs: [...ALL, 'LICENSE'], output: PAGE, run: () => buildApp(PAGE) },
  { name: 'types', inputs: ALL, output: 'dist/index.d.ts', run: writeTypes },
  { name: 'schema', inputs: ALL, output: 'dist/experiment.schema.json', run: writeJsonSchema },
];

// `npm run build -- kernels command` runs only those steps.
const chosen = process.argv.slice(2);
for (const step of STEPS) if (chosen.length === 0 || chosen.includes(step.name)) await runIfStale(step);
