import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { licencesOf, noticesIn } from './build-licences.js';

/** Emscripten's loaders look for these beside their own code. */
const WEBASSEMBLY: readonly string[] = [
  'libsvm-js/out/wasm/libsvm.wasm',
  '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm.wasm',
  '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm',
];

/** Bundled packages ask for these, and work without them. */
const NOT_NEEDED: readonly string[] = ['canvas', 'encoding', 'msgpackr-extract', 'pg', 'redis'];

/** What CommonJS code expects to find. */
const BANNER = [
  "import { createRequire as requireFrom } from 'node:module';",
  "import { fileURLToPath as pathOfUrl } from 'node:url';",
  "const require = requireFrom(import.meta.url), __dirname = pathOfUrl(new URL('.', import.meta.url));",
].join(' ');

/**
 * A CommonJS package that esbuild puts into a chunk of its own has only a default export, where Node also gives the
 * named ones. So `import('package')` goes through a module whose `then` hands over all of them.
 */
function keepNamedExports(external: readonly string[]): Plugin {
  const namespace = 'on-first-use';
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /^[@a-z][^:]*$/ }, ({ path, kind, importer }) => {
        const isOurs = kind === 'dynamic-import' && !importer.includes('node_modules');
        return isOurs && !external.includes(path) && !path.endsWith('.json') ? { path, namespace } : undefined;
      });
      bundler.onLoad({ filter: /^/, namespace }, ({ path }) => ({
        contents: `import * as all from '${path}'; export const then = (resolve) => resolve({ ...all });`,
        resolveDir: '.',
      }));
    },
  };
}

/**
 * Bundles the command and the library. Loading hundreds of small modules takes longer than a whole run of formulas, and
 * whole packages take ten times the space. Only native code and the thread pool stay outside, as `dependencies`.
 * Whatever is imported on first use becomes a chunk of its own.
 */
export async function buildCommand(): Promise<void> {
  const { dependencies, peerDependencies }: Record<string, object> = JSON.parse(readFileSync('package.json', 'utf8'));
  const external = [...NOT_NEEDED, ...Object.keys({ ...dependencies, ...peerDependencies })];
  const { metafile, outputFiles } = await build({
    metafile: true,
    write: false,
    entryPoints: [
      'src/index.ts',
      'src/cli/main.ts',
      'src/node/threads/thread.ts',
      'src/node/threads/helper.ts',
      'src/node/plugin-hooks.ts',
    ],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    // Node reads every line at every start.
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external,
    plugins: [keepNamedExports(external)],
    banner: { js: BANNER },
    logOverride: { 'direct-eval': 'silent' },
  });
  for (const { path, contents } of outputFiles.filter((file) => file.path.endsWith('.js'))) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
  }
  for (const path of WEBASSEMBLY) copyFileSync(`node_modules/${path}`, `dist/chunks/${basename(path)}`);
  cpSync('src/node/programs/modules', 'dist/modules', { recursive: true });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf([noticesIn(metafile, outputFiles)]));
  chmodSync('dist/cli/main.js', 0o755);
}
