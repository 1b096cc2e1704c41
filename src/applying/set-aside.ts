import { type Diagnostic, info, warning } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { firstRowFrom, type StationRecord } from '../data/dataset.js';

/** For each of these dates, the variables that had a value as read and have none after the checks, parted by spaces. */
export function setAsideOn(dates: Int32Array, read: StationRecord, checked: StationRecord): string[] {
  const names = Array.from(dates, () => '');
  if (read.resolution !== checked.resolution) return names;
  for (const [name, values] of read.columns) {
    const passed = checked.columns.get(name);
    if (passed === values) continue;
    values.forEach((value, row) => {
      if (Number.isNaN(value) || Number.isFinite(passed?.[row])) return;
      const at = firstRowFrom(dates, read.dates[row]);
      if (dates[at] === read.dates[row]) names[at] = `${names[at]} ${name}`.trim();
    });
  }
  return names;
}

/** What becomes of the values that quality control set aside. */
export function setAsideNote(fate: 'replaced' | 'averaged' | 'kept'): Diagnostic {
  const facts = { values: { fate } };
  if (fate === 'replaced') return info('set-aside-values', 'Values that were set aside are treated as gaps.', facts);
  if (fate === 'averaged')
    return info('set-aside-values', 'Values that were set aside are left out of the means.', facts);
  const text = say`Values that were set aside are not learnt from, but are written as they were read. In tidy data the column set_aside names them, and nothing is derived from them. To treat them as gaps, give ${use('replaceSetAside')}.`;
  return warning('set-aside-values', text, facts);
}
