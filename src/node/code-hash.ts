import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built product. From src/node/ and from dist/chunks/ alike, it is two folders up. */
export const BUILT: URL = new URL('../../dist/', import.meta.url);

export function sha256(values: Iterable<string | ArrayBufferView>): string {
  const hash = createHash('sha256');
  for (const value of values) hash.update(value as string | NodeJS.ArrayBufferView);
  return hash.digest('hex');
}

let product: string | undefined;

/** The name of a chunk holds the hash of its content, so the large ones need not be read. */
export function productHash(): string {
  const folder = fileURLToPath(BUILT);
  product ??= sha256(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.js'))
      .map((name) => name.replaceAll('\\', '/'))
      .sort()
      .map((name) => (name.startsWith('chunks/') ? name : readFileSync(join(folder, name)))),
  );
  return product;
}

/** The file that an import means. TypeScript writes `./a.js` or `./a` for a.ts. */
export function moduleFile(path: string): string | undefined {
  const endings = ['.ts', '.js', '.json', '/index.ts', '/index.js'];
  return [path, path.replace(/\.(m?)js$/, '.$1ts'), ...endings.map((ending) => path + ending)].find(
    (candidate) => existsSync(candidate) && statSync(candidate).isFile(),
  );
}

const RELATIVE_PATH = /['"`](\.{1,2}\/[^'"`\n]+)['"`]/g;

/** The hash of a plugin's file, and of every file that it names by a relative path, in turn. */
export function pluginHash(entry: string): string {
  const files = new Set([entry]);
  const texts: string[] = [];
  for (const file of files) {
    const text = readFileSync(file, 'latin1').replaceAll('\r\n', '\n');
    texts.push(text);
    if (!/\.[cm]?[jt]s$/.test(file)) continue;
    for (const [, named] of text.matchAll(RELATIVE_PATH)) {
      const path = resolve(dirname(file), named);
      const found = moduleFile(path);
      if (found) files.add(found);
    }
  }
  return sha256(texts);
}
