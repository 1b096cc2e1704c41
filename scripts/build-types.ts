import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';

const ZOD = 'dist/zod';

/** The type of an experiment is derived from its schema. Zod is bundled and not installed, so its types go along. */
function includeZod(): void {
  for (const path of globSync('dist/**/*.d.ts')) {
    const text = readFileSync(path, 'utf8');
    const relative = posix.relative(posix.dirname(path), `${ZOD}/mini/external.js`);
    if (text.includes('zod/mini')) writeFileSync(path, text.replace(/(?<=['"])zod\/mini(?=['"])/g, `./${relative}`));
  }
  for (const path of globSync('{core,locales,mini}/*.d.ts', { cwd: 'node_modules/zod/v4' }))
    cpSync(`node_modules/zod/v4/${path}`, `${ZOD}/${path}`);
}

export function buildTypes(): void {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'], { stdio: 'inherit' });
  // No program imports the page or the command.
  for (const path of globSync('dist/{web,cli}/**/*.d.ts')) rmSync(path);
  includeZod();
}
