import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { OPTIONS } from '../../src/common/options/table.js';

it('no option hides another of the same name', async () => {
  const files = readdirSync(new URL('../../src/common/options', import.meta.url));
  const modules = await Promise.all(files.map((file) => import(`../../src/common/options/${file.slice(0, -3)}.ts`)));
  const tables = modules.flatMap(Object.entries).filter(([name]) => name.endsWith('_OPTIONS'));
  const options = tables.flatMap(([, table]) => Object.entries(table));
  expect(options.length).toBeGreaterThanOrEqual(Object.keys(OPTIONS).length);
  expect(options.filter(([name, option]) => OPTIONS[name] !== option).map(([name]) => name)).toEqual([]);
});
