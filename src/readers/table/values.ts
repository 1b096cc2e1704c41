import { counted } from '../../common/wording.js';
import { isVariable } from '../../data/variables.js';
import type { Fix } from '../messages.js';
import { refusal } from '../messages.js';
import type { Cells } from '../text/cells.js';
import { type DecimalMark, isMissingCode, isMissingWord, isNumber, parseNumber, UNIT_AFTER } from '../text/numbers.js';
import { isRadiation } from '../units/spread.js';
import { isHighCode } from '../units/tidy-units.js';
import { parseUnit } from '../units/units.js';
import { RowError } from './bad-rows.js';
import type { ValueColumn } from './columns.js';

const TRACE_OF_RAIN = /^(t|tr\.?|trace|traza|traço|ip|ttu|iz|微量|<\s*0[.,]\d+)$/i;
/** Estimated, provisional or from another instrument. JMA's `]` is for a value made of too few readings. */
const MARK = /(?<=[\d.])\s*([*#$†)\]]+|E)$/;

const DURATION = /^(\d{1,3}) ?[:h] ?([0-5]\d)(:00)?$/;

/** A number, perhaps with a mark or a unit after it; a duration; or a trace of rain. */
export function looksLikeValue(cell: string): boolean {
  return isNumber(cell.replace(MARK, '').replace(UNIT_AFTER, '')) || DURATION.test(cell) || TRACE_OF_RAIN.test(cell);
}

/** A cell without the unit after its number, where that is the unit of its column. */
function withoutUnit(text: string, { name, unit }: ValueColumn): string {
  const [typed] = UNIT_AFTER.exec(text) ?? [];
  if (typed === undefined || !isVariable(name)) return text;
  const isOwn =
    typed.trim() === '°' ? parseUnit(name, 'C') !== undefined : parseUnit(name, typed)?.factor === (unit?.factor ?? 1);
  return isOwn ? text.slice(0, -typed.length) : text;
}

interface NumberFormat {
  readonly mark?: DecimalMark;
  readonly hasNoCodes?: boolean;
  readonly nothing?: string;
  /** The rows are parts of days. They are summed as they come, so codes such as 9999 must go at once. */
  readonly isLogger: boolean;
}

/** Reads the numbers of one row after another. */
export class ValueReader {
  /** Those of the last row, in the order of the columns; NaN for missing. */
  readonly values: Float64Array;
  private readonly markCode: number;
  private readonly missingWords: readonly string[];
  private readonly missingCodes: readonly number[];
  private readonly marks = new Set<string>();
  private marked = 0;
  private rejected = 0;

  constructor(
    private readonly file: string,
    private readonly columns: readonly ValueColumn[],
    private readonly format: NumberFormat,
    missing: readonly (string | number)[],
  ) {
    this.values = new Float64Array(columns.length);
    this.markCode = (format.mark === 'comma' ? ',' : '.').charCodeAt(0);
    this.missingWords = missing.map((code) => String(code).toLowerCase());
    this.missingCodes = this.missingWords.map((word) => Number(word.replace(',', '.'))).filter(Number.isFinite);
  }

  read(cells: Cells): void {
    const { columns, values, markCode, missingCodes, format } = this;
    for (let at = 0; at < columns.length; at++) {
      const { index, decode, flag, decodeText } = columns[at];
      let value = Number.NaN;
      if (decodeText) value = decodeText(cells.text(index));
      else if (!cells.isBlank(index)) {
        value = cells.plainNumber(index, markCode);
        if (Number.isNaN(value)) value = this.unusual(cells, at);
        const isCode =
          value >= 999 ? format.isLogger && this.isCode(value, at) : isMissingCode(value) && !format.hasNoCodes;
        if (isCode || (missingCodes.length > 0 && missingCodes.includes(value))) value = Number.NaN;
        if (format.nothing !== undefined && columns[at].name === 'rain' && value === Number(format.nothing)) value = 0;
        if (decode) value = decode(value);
        if (flag && !Number.isNaN(value) && flag.rejects.test(cells.text(flag.index))) {
          value = Number.NaN;
          this.rejected++;
        }
      }
      values[at] = value;
    }
  }

  /** Whether a row has a number that is no code for a missing value. */
  hasValues(cells: Cells): boolean {
    return this.columns.some(({ index, decodeText, isOptional }, at) => {
      const text = cells.text(index).replace(MARK, '').replace(UNIT_AFTER, '');
      const value = parseNumber(text, this.format.mark ?? 'point') as number;
      const isMissing = isMissingCode(value) || this.missingCodes.includes(value) || this.isCode(value, at);
      return !decodeText && !isOptional && !Number.isNaN(value) && !isMissing;
    });
  }

  remarks(): Record<string, string | false> {
    const { marked, marks, rejected } = this;
    return {
      'marks-ignored':
        marked > 0 &&
        `${counted(marked, 'value has', 'values have')} a mark (${[...marks].join(' ')}), which is ignored`,
      'flagged-values':
        rejected > 0 &&
        `${counted(rejected, 'value')} that the provider flags as doubtful or incomplete ${rejected > 1 ? 'are' : 'is'} left out`,
    };
  }

  private isCode(value: number, at: number): boolean {
    const { name, unit } = this.columns[at];
    // Without a unit, only the longer codes are beyond doubt for radiation, sunshine and pressure.
    if (!unit && (name === 'pressure' || (value < 8888 && (isRadiation(name) || name === 'sunshine')))) return false;
    return isVariable(name) && isHighCode(name, value, unit ?? { label: '', factor: 1 }, true);
  }

  private unusual(cells: Cells, at: number): number {
    const { name, index, header, unit } = this.columns[at];
    const text = cells.text(index);
    if (text === this.format.nothing && (name === 'rain' || name === 'sunshine')) return 0;
    if (isMissingWord(text) || this.missingWords.includes(text.toLowerCase())) return Number.NaN;
    if (name === 'rain' && TRACE_OF_RAIN.test(text)) return 0;
    const [, hours, minutes] = (name === 'sunshine' && (unit?.factor ?? 1) === 1 && DURATION.exec(text)) || [];
    if (hours !== undefined) return Math.round(1e9 * (Number(hours) + Number(minutes) / 60)) / 1e9;
    const [mark] = MARK.exec(text) ?? [];
    const bare = mark ? text.slice(0, -mark.length) : text;
    const value = parseNumber(withoutUnit(bare, this.columns[at]), this.format.mark);
    if (value !== 'ambiguous' && !Number.isNaN(value)) {
      if (mark?.includes(']')) {
        this.rejected++;
        return Number.NaN;
      }
      if (mark && this.marks.add(mark.trim())) this.marked++;
      return value;
    }
    if (this.columns[at].isOptional) return Number.NaN;
    const [place, shown] = [{ file: this.file, line: cells.line, header }, `: "${text.slice(0, 40)}"`];
    if (value === 'ambiguous') {
      const sentence = `${this.file}, line ${cells.line}, column "${header}"${shown} may have a decimal comma or thousands.`;
      throw refusal(
        'ambiguous-number',
        sentence,
        ['comma', 'point'].map((one) => [{ option: 'decimal', value: one }]),
      );
    }
    const mayBeCode = /^[^,;\p{Cc}]{1,20}$/u.test(text) && !/\d.*\d/.test(text);
    const fixes: Fix[] = mayBeCode ? [[{ option: 'missing', value: text }]] : [];
    throw new RowError('not-a-number', place, `${shown} is not a number`, 'Correct it or empty it', fixes);
  }
}
