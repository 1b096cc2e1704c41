// Writes the simulated files that the README uses. Usage: npm run make -- examples
import { writeFileSync } from 'node:fs';
import { simulateNetwork } from '../src/data/simulate.js';
import { tidyCsv } from '../src/writers/tidy.js';

const [record] = simulateNetwork({ stations: 1, firstYear: 2018, lastYear: 2020, latitudes: [47.5, 47.5] });

function write(file: string, variables: readonly string[]): void {
  const columns = new Map([...record.columns].filter(([name]) => variables.includes(name)));
  const label = '# Simulated data: no instrument measured these values.\n';
  writeFileSync(`examples/${file}`, [label, ...tidyCsv([{ ...record, columns }])].join(''));
}

write('simulated-station.csv', ['radiation', 'sunshine', 'tmax', 'tmin', 'rh', 'rain']);
write('simulated-no-pyranometer.csv', ['tmax', 'tmin', 'rain']);
