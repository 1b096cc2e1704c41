import { existsSync, readFileSync } from 'node:fs';
import modules from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { fault, retold } from '../common/diagnostics/diagnostic.js';
import { say } from '../common/diagnostics/phrase.js';
import { diagnosticOf, InputError, stackOf } from '../common/errors.js';
import type { Toolbox } from '../engine/toolbox.js';
import { type Score, withPluginScores } from '../evaluation/scores.js';
import { guardEmscriptenWith } from '../models/learners/load-emscripten.js';
import { COMMAND } from '../models/outside/spec.js';
import type { PluginModel } from '../models/plugin.js';
import { Registry } from '../models/registry.js';
import { BUILT, pluginHash, productHash, sha256 } from './code-hash.js';
import { withoutNewListeners } from './process-listeners.js';
import { LocalPrograms } from './programs/source-files.js';

guardEmscriptenWith(withoutNewListeners);

interface Exports {
  readonly default?: PluginModel | PluginModel[];
  readonly scores?: unknown;
}

let loads = 0;
let hasHooks = false;

async function locate(name: string, baseDir: string): Promise<string> {
  if (isAbsolute(name) || name.startsWith('.') || /^[^@].*\.[cm]?[jt]s$/.test(name)) {
    const path = resolve(baseDir, name.replaceAll('\\', '/'));
    if (existsSync(path)) return path;
    throw new InputError(fault('no-such-file', `there is no file ${path}. Check the path.`));
  }
  const { resolve: resolvePackage } = await import('import-meta-resolve');
  try {
    return fileURLToPath(resolvePackage(name, pathToFileURL(join(resolve(baseDir), 'experiment')).href));
  } catch {
    const text = `no such package is installed in ${baseDir}. Install it, or start a file's path with ./`;
    throw new InputError(fault('no-such-package', text));
  }
}

/** The hooks slow every later import, so only a plugin that needs them brings them in. */
function addHooksFor(file: string): void {
  const isTypeScript = /\.m?ts$/.test(file);
  if (hasHooks || !(isTypeScript || /from\s*['"]heliobench['"]/.test(readFileSync(file, 'utf8')))) return;
  if (isTypeScript && !modules.register)
    throw new InputError(fault('old-node', 'a plugin in TypeScript needs Node.js 20.6 or later. Upgrade it.'));
  modules.register?.(new URL('node/plugin-hooks.js', BUILT).href);
  hasHooks = true;
}

async function exportsOf(file: string): Promise<Exports> {
  addHooksFor(file);
  // A new address makes a long-lived process run the plugin again, and so see the files that it reads.
  const loaded: Exports = await import(`${pathToFileURL(file).href}?${++loads}`);
  if (loaded.default || loaded.scores) return loaded;
  const text = 'it has no default export. Export a model, or a list of models, or "scores".';
  throw new InputError(fault('empty-plugin', text));
}

/** The built-in models, and the models and scores of these plugins: paths from `baseDir`, or package names. */
export async function loadToolbox(plugins: readonly string[] = [], baseDir: string = '.'): Promise<Toolbox> {
  const registry = new Registry(new LocalPrograms(baseDir));
  const files: string[] = [];
  const hashes = new Map<string, string>();
  const unversioned = new Set<string>();
  let scores: readonly Score[] = [];
  for (const name of plugins) {
    try {
      const file = await locate(name, baseDir);
      if (files.includes(file)) continue;
      const hash = pluginHash(file);
      const loaded = await exportsOf(file);
      for (const model of [loaded.default ?? []].flat()) {
        registry.register(model);
        hashes.set(model.id, sha256([productHash(), hash, String(model.version ?? '')]));
        if (model.version === undefined) unversioned.add(model.id);
      }
      scores = withPluginScores(scores, loaded.scores);
      files.push(file);
    } catch (error) {
      const inner = diagnosticOf(error);
      const text = say`the plugin ${name} cannot be loaded: ${inner}`;
      throw new InputError(retold(inner, text, { file: name }), { cause: stackOf(error) });
    }
  }
  // Commands have a code of their own, and so a queue that only the workers who allow them serve.
  const codeOf = (id: string): string =>
    hashes.get(id) ?? (id === COMMAND ? sha256([productHash(), id]) : productHash());
  return { registry, files, unversioned, scores, codeOf };
}
