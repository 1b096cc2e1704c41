// Node's module hooks, for plugins that are written in TypeScript or import heliobench.
import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../common/errors.js';
import { BUILT, moduleFile } from './code-hash.js';

const TYPESCRIPT = /^file:[^?]*\.m?ts(\?|$)/;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL = '' } = context;
  if (specifier.startsWith('.') && TYPESCRIPT.test(parentURL)) {
    const file = moduleFile(fileURLToPath(new URL(specifier, parentURL)));
    if (file) return next(pathToFileURL(file).href, context);
  }
  try {
    return await next(specifier, context);
  } catch (error) {
    // A command that was installed for the whole machine is not found from the plugin's folder.
    if (specifier !== 'heliobench') throw error;
    return next(new URL('index.js', BUILT).href, context);
  }
};

/** Removes the types without checking them. Each line keeps its number, so stack traces stay true. */
export const load: LoadHook = async (url, context, next) => {
  if (!TYPESCRIPT.test(url)) return next(url, context);
  const [{ transform }, filePath] = [await import('sucrase'), fileURLToPath(url)];
  try {
    const { code } = transform(readFileSync(filePath, 'utf8'), {
      transforms: ['typescript'],
      disableESTransforms: true,
    });
    return { format: 'module', source: code, shortCircuit: true };
  } catch (error) {
    throw new SyntaxError(`${filePath}: ${messageOf(error)}`);
  }
};
