import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/needs.js';

it.each(['heliobench.html', 'THIRD-PARTY-LICENSES.txt'])('%s has the notices of what packages hold inside', (name) => {
  const text = readFileSync(join(ROOT, 'dist', name), 'utf8');
  const licences = name.endsWith('.html') ? JSON.parse(/id="licences">(.*)<\/script>/.exec(text)[1]) : text;
  for (const inner of ['jszip', 'pako', 'sax', 'nanoid', 'buffer'])
    expect(licences).toMatch(new RegExp(`^${inner} \\d.*\\n\\n[^]{0,600}Copyright`, 'm'));
  expect(licences).toContain('kd-tree-javascript');
});
