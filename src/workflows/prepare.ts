import { fault } from '../common/diagnostics/diagnostic.js';
import { byAudience, say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import { checkNames, ownColumns } from '../config/check-entries.js';
import { type CheckedEntry, entriesOf } from '../config/entries.js';
import { type InputSet, instrumentSets, namedSets, withInputSets } from '../config/input-sets.js';
import type { Experiment } from '../config/schema.js';
import type { Toolbox } from '../engine/toolbox.js';
import { ALL } from '../evaluation/ranking.js';
import { yearsWithRadiation } from '../evaluation/splits.js';
import { type CheckedData, checkedData } from './checked-data.js';
import type { Platform } from './platform.js';

export interface Prepared extends CheckedData {
  readonly toolbox: Toolbox;
  readonly entries: readonly CheckedEntry[];
  readonly inputSets: readonly InputSet[];
}

const WITHOUT_A_PYRANOMETER = byAudience({
  command: 'To estimate radiation where none was measured, use "heliobench fill".',
  page: 'You can still estimate radiation, by filling the gaps.',
});

/** The years that have measured radiation. There must be some. */
export function measuredYears({ dataset, loaded }: CheckedData): number[] {
  const years = yearsWithRadiation(dataset);
  if (years.length > 0) return years;
  if (dataset.some((record) => record.modelled)) {
    const text = say`all radiation in the data is modelled, and only measured radiation is trained on or scored. Add a station that measures it, or give ${use('measured')} if it was measured. ${WITHOUT_A_PYRANOMETER}`;
    throw new InputError(fault('only-modelled-radiation', text));
  }
  const { otherColumns, diagnostics } = loaded;
  const likely = diagnostics
    .flatMap(({ remedies }) => remedies)
    .find(({ option, subject }) => option === 'columns' && subject === 'radiation');
  const others = otherColumns.length > 0 ? ` The columns that were not used are ${listed(otherColumns)}.` : '';
  const inspect = byAudience({ command: ' "heliobench inspect" shows how the files were read.', page: '' });
  const text = say`the data has no usable measured radiation. ${WITHOUT_A_PYRANOMETER}${others} If the data has radiation, name its column with ${use('columns', likely?.value, { subject: 'radiation', file: likely?.file })}.${inspect}`;
  throw new InputError(fault('no-radiation', text, { place: { variable: 'radiation' } }));
}

/** Loads an experiment's plugins and data, and checks its models against them. */
export async function prepare(
  platform: Platform,
  experiment: Experiment,
  folder: string,
  baseDir: string = folder,
): Promise<Prepared> {
  const toolbox = await platform.loadToolbox(experiment.plugins, folder);
  const [listedEntries, named] = [entriesOf(experiment, toolbox.registry), namedSets(experiment)];
  const extraColumns = [...new Set(withInputSets(listedEntries, named).flatMap(ownColumns))];
  const { geometry, qc, resolution } = experiment;
  const checked = await checkedData(platform, experiment.data, { baseDir, geometry, extraColumns, qc, resolution });
  const { dataset, loaded } = checked;
  const inputSets = experiment.input_sets === 'instruments' ? instrumentSets(dataset, experiment.exact) : named;
  const entries = withInputSets(listedEntries, inputSets);
  const columns = [...new Set([...dataset.flatMap((record) => [...record.columns.keys()]), ...loaded.otherColumns])];
  for (const entry of entries) if (experiment.models || entry.inputSet) checkNames(entry, columns);
  if (dataset.some(({ station }) => station.id === ALL)) {
    throw new InputError(
      fault(
        'reserved-station-id',
        `a station is named ${ALL}, which in the results stands for all stations together. Rename it.`,
        { place: { station: ALL } },
      ),
    );
  }
  return { ...checked, toolbox, entries, inputSets };
}
