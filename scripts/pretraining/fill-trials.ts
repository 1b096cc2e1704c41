// What a few measurements, or a satellite series, add to `world`.
import { civilDate, dateOf } from '../../src/data/calendar.js';
import type { Dataset } from '../../src/data/dataset.js';
import { variable } from '../../src/data/derived.js';
import { nodePlatform } from '../../src/node/platform.js';
import { mean } from '../../src/numeric/vector.js';
import { loadData } from '../../src/workflows/load-data.js';
import { filledAt, hiddenDaysError } from './fill-errors.js';
import { useWeightsWithout } from './left-out.js';
import { loadNetwork, NETWORK_NAMES } from './networks.js';
import { printRow } from './table.js';
import { trialOf } from './trial-stations.js';

const TEMPERATURES_AND_RAIN: readonly string[] = ['tmax', 'tmin', 'rain'];
const MEASURED_DAYS: readonly number[] = [7, 21, 60, 365];
const never = (): boolean => false;

/** Three years of three stations of each network, with one stretch measured that starts in each season in turn. */
export async function printShortRecords(baseDir: string): Promise<void> {
  const ratios = MEASURED_DAYS.map((): number[] => []);
  for (const name of NETWORK_NAMES) {
    useWeightsWithout(name);
    const { firstYear, variables, records } = trialOf(await loadNetwork(name, baseDir), 3, 3);
    for (const names of variables.includes('sunshine') ? [TEMPERATURES_AND_RAIN, variables] : [variables]) {
      for (const record of records) {
        const unaided = await filledAt(record, names, never);
        for (const [at, days] of MEASURED_DAYS.entries()) {
          for (const month of days < 365 ? [1, 4, 7, 10] : [1]) {
            const start = dateOf(firstYear + 1, month);
            const isMeasured = (date: number): boolean => date >= start && date < start + days;
            const errorOf = (filled: Float64Array): number => hiddenDaysError([record], [filled], names, isMeasured);
            ratios[at].push(errorOf(await filledAt(record, names, isMeasured)) / errorOf(unaided));
          }
        }
      }
    }
  }
  printRow('Measured days', 'Trials', 'Mean RMSE ratio to no measurements', 'Best', 'Worst', 'Over 1.05');
  for (const [at, own] of ratios.entries())
    printRow(
      `${MEASURED_DAYS[at]}`,
      `${own.length}`,
      mean(own),
      Math.min(...own),
      Math.max(...own),
      `${own.filter((ratio) => ratio > 1.05).length}`,
    );
}

async function satelliteRow(label: string, records: Dataset): Promise<void> {
  const names = [...TEMPERATURES_AND_RAIN, 'rh', 'satellite'];
  const everyThirdMonth = (date: number): boolean => civilDate(date).month % 3 === 1;
  const errorOf = async (used: readonly string[], isMeasured: (date: number) => boolean): Promise<number> => {
    const filled: Float64Array[] = [];
    for (const record of records) filled.push(await filledAt(record, used, isMeasured));
    return hiddenDaysError(records, filled, names, isMeasured);
  };
  const series = records.map((record) => variable(record, 'satellite'));
  printRow(
    label,
    hiddenDaysError(records, series, names, never),
    await errorOf(names.slice(0, -1), never),
    await errorOf(names, never),
    hiddenDaysError(records, series, names, everyThirdMonth),
    await errorOf(names, everyThirdMonth),
  );
}

export async function printSatelliteErrors(baseDir: string): Promise<void> {
  printRow('Series', 'Alone', 'world', 'satellite-world', 'Alone, hidden months', 'fill, every third month measured');
  for (const series of ['nasa-power', 'open-meteo']) {
    const files = [`satellite/${series}.csv.gz`];
    const { dataset } = await loadData(nodePlatform, { files, stations: 'satellite/stations.csv' }, { baseDir });
    for (const network of ['netherlands', 'brazil']) {
      const records = dataset.filter(({ station }) => station.id.startsWith('BR') === (network === 'brazil'));
      useWeightsWithout(network);
      if (records.length > 0) await satelliteRow(`${series}, ${network}`, records);
    }
  }
}
