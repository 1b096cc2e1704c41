import { csvCell, csvLine, numberCells } from '../common/csv.js';
import { isoDate } from '../data/calendar.js';
import { countPresent, type Dataset } from '../data/dataset.js';
import { variable } from '../data/derived.js';
import { expressionColumn, pick } from '../data/rows.js';
import { DERIVED, MEASURED_NAMES } from '../data/variables.js';
import { measuredRowsIn, type Span } from '../evaluation/periods.js';
import { printName } from '../formula/print.js';

/** The measured and derived variables that have a value somewhere in the data, as inputs. Never the radiation. */
export function presentInputs(dataset: Dataset): string[] {
  return [...MEASURED_NAMES, ...Object.keys(DERIVED)]
    .filter((name) => name !== 'radiation' && dataset.some((record) => countPresent(variable(record, name)) > 0))
    .map(printName);
}

/** The rows of these spans that have measured radiation, a station at a time. A missing input is an empty cell. */
export function* foldCsv(spans: readonly Span[], inputs: readonly string[], hasRadiation: boolean): Iterable<string> {
  yield csvLine([
    'station',
    'date',
    ...inputs.map((input) => input.replace(/^`([^`]*)`$/, '$1')),
    ...(hasRadiation ? ['radiation'] : []),
  ]);
  for (const span of spans) {
    const [{ record }, rows] = [span, measuredRowsIn(span)];
    const columns = [
      ...inputs.map((input) => expressionColumn(record, input)),
      ...(hasRadiation ? [variable(record, 'radiation')] : []),
    ];
    const cells = columns.map((values) => numberCells(pick(values, rows)));
    const id = csvCell(record.station.id);
    yield Array.from(
      rows,
      (row, at) => `${id},${isoDate(record.dates[row], record.resolution)},${cells.map((own) => own[at]).join()}\n`,
    ).join('');
  }
}
