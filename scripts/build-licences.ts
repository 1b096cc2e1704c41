import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile, OutputFile } from 'esbuild';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
  readonly homepage?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

/** What a bundle owes to others. */
export interface Notices {
  /** The folders of the packages that it holds code of. */
  readonly packages: readonly string[];
  /** The licence comments in that code, which may be about parts that a package took from elsewhere. */
  readonly comments: readonly string[];
}

/**
 * Packages that are published as a bundle themselves, so that esbuild cannot see what they hold: their own
 * dependencies, and these stand-ins for Node's modules. We install the latter only for their licences.
 */
const PREBUNDLED: Readonly<Record<string, readonly string[]>> = {
  docx: ['buffer', 'events', 'process', 'stream-browserify', 'util'],
  '@tensorflow/tfjs-core': [],
  '@tensorflow/tfjs-backend-wasm': [],
};

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Where Node finds a package from another's folder. */
function folderOf(name: string, from: string): string | undefined {
  const nested = join(from, 'node_modules', name);
  if (existsSync(nested)) return nested;
  const above = from.lastIndexOf('node_modules');
  return above < 0 ? undefined : folderOf(name, from.slice(0, above));
}

function withHiddenPackages(folders: readonly string[]): string[] {
  const hiding = new Set(folders.filter((folder) => manifestIn(folder).name in PREBUNDLED));
  for (const folder of hiding) {
    const { name, dependencies = {} } = manifestIn(folder);
    for (const inner of [...Object.keys(dependencies), ...(PREBUNDLED[name] ?? [])]) {
      const found = inner.startsWith('@types/') ? undefined : folderOf(inner, folder);
      if (found) hiding.add(found);
    }
  }
  return [...folders, ...hiding];
}

function licenceOf(folder: string): string {
  const { name, version, license, author, homepage } = manifestIn(folder);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0 && license === undefined)
    throw new Error(`${name} states no licence, so it cannot be bundled`);
  // Some packages name their licence, and ship no text of it.
  const credit = [typeof author === 'object' ? author.name : author, homepage].filter(Boolean).join(', ');
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...(texts.length > 0 ? texts : [credit])].join('\n\n');
}

/** Of a bundle that was made with `legalComments: 'external'`. */
export function noticesIn(metafile: Metafile, files: readonly OutputFile[]): Notices {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const packages = inputs.flatMap(
    ([path, { bytesInOutput }]) => (bytesInOutput > 0 && /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]) || [],
  );
  const comments = files
    .filter(({ path }) => path.endsWith('.LEGAL.txt'))
    .flatMap(({ text }) => text.match(/\/\*[\s\S]*?\*\//g) ?? []);
  return { packages: [...new Set(packages)], comments };
}

/** The licences that these bundles must carry, as one text. */
export function licencesOf(bundles: readonly Notices[]): string {
  const licences = withHiddenPackages(bundles.flatMap(({ packages }) => packages)).map(licenceOf);
  const comments = bundles.flatMap((bundle) => bundle.comments).map((comment) => comment.replace(/^\s+/gm, ' '));
  return `${[...new Set([...licences.sort(), ...comments.sort()])].join(`\n\n${'-'.repeat(72)}\n\n`)}\n`;
}
