import type { Dataset, StationRecord } from '../data/dataset.js';
import { withoutBrokenInputs } from './broken-inputs.js';
import { calibrationChanges } from './calibration.js';
import type { Finding } from './finding.js';
import { wrongHemisphere } from './hemisphere.js';
import { withoutImpossible } from './impossible.js';
import { spikes } from './spikes.js';
import { strayDates } from './stray-dates.js';
import { stuckValues } from './stuck.js';

function checkRecord(original: StationRecord): { record: StationRecord; findings: Finding[] } {
  const possible = withoutImpossible(original);
  const hemisphere = wrongHemisphere(original, possible.record);
  // With the seasons upside down, every other comparison with the sun would give a false finding.
  const isPlaced = hemisphere.length === 0;
  const { record, findings: broken } = isPlaced ? withoutBrokenInputs(possible.record) : { ...possible, findings: [] };
  const suspicions = isPlaced ? [...calibrationChanges(record), ...spikes(record)] : [];
  return {
    record,
    findings: [
      ...hemisphere,
      ...broken,
      ...possible.findings,
      ...suspicions,
      ...stuckValues(record),
      ...strayDates(record),
    ],
  };
}

/** The same records with NaN in place of impossible values and broken inputs, and all that is wrong or suspicious. */
export function checkQuality(dataset: Dataset): { readonly dataset: Dataset; readonly findings: Finding[] } {
  const checked = dataset.map(checkRecord);
  return { dataset: checked.map(({ record }) => record), findings: checked.flatMap(({ findings }) => findings) };
}
