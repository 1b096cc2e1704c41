// Starts one script of a folder by its name, or lists them. A script is a file whose first comment says how it is used.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, name, ...rest] = process.argv.slice(2);

const headOf = (file: string): string => /^(\/\/.*\n)*/.exec(readFileSync(join(folder, file), 'utf8'))?.[0] ?? '';
const scripts = readdirSync(folder).filter((file) => file.endsWith('.ts') && headOf(file).includes('npm run '));

if (scripts.includes(`${name}.ts`)) {
  const path = resolve(folder, `${name}.ts`);
  process.argv = [process.argv[0], path, ...rest];
  await import(pathToFileURL(path).href);
} else {
  for (const file of scripts) console.log(`${file.replace(/\.ts$/, '')}\n${headOf(file).replaceAll('//', ' ')}`);
  process.exitCode = name === undefined ? 0 : 2;
}
