import { join } from 'node:path';
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import type { Dataset } from '../data/dataset.js';
import { type CropFile, checkCropData } from '../writers/crop/crop-files.js';
import { writeNew } from './files.js';

/** The check, before any fitting, that a dataset can be written for a crop model. */
export function checkCropRequest(out: string | undefined): (dataset: Dataset) => void {
  return (dataset) => {
    checkCropData(dataset);
    if (dataset.length > 1 && out === undefined) {
      const text = say`a weather file holds one station, and the data has ${dataset.length}. Choose one with ${use('select')}, or give a folder with ${use('out')}.`;
      throw new InputError(fault('several-stations', text, { values: { stations: dataset.length } }));
    }
  };
}

/** Writes each file under the name made from its station's id, and under the crop model's name. Returns the paths. */
export function saveCropFiles(files: readonly CropFile[], folder: string): string[] {
  // An id can be the same as DSSAT's name for another station, and some disks ignore case.
  const needed = new Set(files.map(({ name }) => name.toLowerCase()));
  return files.flatMap(({ name, nameAfterId, text }) =>
    [...(needed.has(nameAfterId.toLowerCase()) ? [] : [nameAfterId]), name].map((own) => {
      const path = join(folder, own);
      writeNew(path, text);
      return path;
    }),
  );
}
