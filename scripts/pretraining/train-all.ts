import { yearOf } from '../../src/data/calendar.js';
import type { Resolution } from '../../src/data/dataset.js';
import { WORLD_VARIABLES } from '../../src/models/world/patterns.js';
import type { Pretrained, SeenStation } from '../../src/models/world/weights.js';
import { seededRandom, seedFrom } from '../../src/numeric/random.js';
import { DESIGNS } from './design.js';
import { coverage, drawYears, errorModels, regionErrors } from './errors.js';
import { forPretraining, type Network, titleOf, trainingYearsOf } from './networks.js';
import { usableRows } from './samples.js';
import { printRow } from './table.js';
import { atResolution, SEED, Trainer } from './trainer.js';

/** Station-years of each region on which the errors are measured. */
const YEARS_FOR_ERRORS: Readonly<Record<Resolution, number>> = { daily: 40, monthly: 200 };

const isTrainedOn = ({ name }: Network): boolean => trainingYearsOf(name).length > 0;

function seenStations({ name, records }: Network): SeenStation[] {
  return records.flatMap((record) => {
    const years = usableRows(record, WORLD_VARIABLES).rows.map((row) => yearOf(record.dates[row]));
    const { latitude, longitude = 0 } = record.station;
    return trainingYearsOf(name).flatMap(([first, last]): SeenStation[] => {
      const own = years.filter((year) => year >= first && year <= last);
      return own.length > 0
        ? [[Number(latitude.toFixed(3)), Number(longitude.toFixed(2)), own[0], own[own.length - 1]]]
        : [];
    });
  });
}

/** The weights without each region in turn, and last those from all. Each has intervals from the other regions. */
function trainAt(
  resolution: Resolution,
  regions: readonly Network[],
  stationsWithout: (at: number) => SeenStation[],
): Pretrained[Resolution][] {
  const trainer = new Trainer(regions.filter(isTrainedOn), resolution, DESIGNS[resolution]);
  const fromAll = trainer.without([]);
  const trained = regions.map((region, at) => {
    const weights = isTrainedOn(region) ? trainer.without([region.name]) : fromAll;
    const usable = atResolution(region.records, resolution).map((record) => usableRows(record, WORLD_VARIABLES));
    const years = drawYears(usable, YEARS_FOR_ERRORS[resolution], seededRandom(seedFrom(SEED, region.name)));
    console.error(`Trained the ${resolution} weights without ${region.name}.`);
    return { weights, scaled: regionErrors({ ...weights, stations: stationsWithout(at) }, years) };
  });
  const scaled = trained.map((own) => own.scaled);
  printRow(`Within the 90% interval, ${resolution} data`, 'Rows', 'Monthly means', 'Annual means');
  const leftOut = trained.map(({ weights }, at) => {
    const errors = errorModels(scaled.toSpliced(at, 1), resolution);
    const shares = (['row', 'month', 'year'] as const).map((meanOf) =>
      coverage(scaled[at], errors[meanOf], meanOf, 0.9),
    );
    printRow(titleOf(regions[at].name), ...shares);
    return { ...weights, errors };
  });
  return [...leftOut, { ...fromAll, errors: errorModels(scaled, resolution) }];
}

/** The weights that were trained without each of these regions, and last those to ship. */
export function trainAll(whole: readonly Network[]): Pretrained[] {
  const regions = whole.map((region) => (isTrainedOn(region) ? forPretraining(region) : region));
  const stations = regions.map(seenStations);
  const stationsWithout = (at: number): SeenStation[] => stations.toSpliced(at, 1).flat();
  const [daily, monthly] = [trainAt('daily', regions, stationsWithout), trainAt('monthly', regions, stationsWithout)];
  return daily.map((_, at) => ({ daily: daily[at], monthly: monthly[at], stations: stationsWithout(at) }));
}
