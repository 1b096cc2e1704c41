import { fault, warning } from '../../common/diagnostics/diagnostic.js';
import { counted, listed } from '../../common/wording.js';
import { type Fix, ReadError, refusal } from '../messages.js';
import type { ReadOptions } from './options.js';

const MOST_EXPLAINED = 20;
/** Beyond this share of the rows, the cause is not a typing error. */
const MOST_SHARE = 0.1;

/** A file and a line, with any column; or else the words for a station and its dates. */
export type RowPlace = { readonly file: string; readonly line: number; readonly header?: string } | string;

/** A fault in one row, or in a few, which the rest of the record can do without. */
export class RowError extends ReadError {
  /** The place and the fault, without the advice. */
  readonly account: string;

  /** `what` follows the place, with its own first space or colon. */
  constructor(
    code: string,
    readonly where: RowPlace,
    what: string,
    advice: string,
    fixes: readonly Fix[] = [],
  ) {
    const isLine = typeof where !== 'string';
    const place = isLine
      ? `${where.file}, line ${where.line}${where.header ? `, column "${where.header}"` : ''}`
      : where;
    const facts = isLine ? { place: { file: where.file, line: where.line } } : {};
    super(fault(code, `${place}${what}. ${advice}.`, facts), [...fixes, [{ option: 'skip_bad_rows' }]]);
    this.account = place + what;
  }
}

/** Stops at a bad row, or else collects it, as the user has chosen. */
export class BadRows {
  private readonly errors: RowError[] = [];
  private count = 0;
  private readonly places = new Set<string>();

  constructor(private readonly options: Pick<ReadOptions, 'skip_bad_rows' | 'notify'>) {}

  add(error: unknown): void {
    if (!(error instanceof RowError) || !this.options.skip_bad_rows) throw error;
    if (this.count++ < MOST_EXPLAINED) this.errors.push(error);
    else this.places.add(typeof error.where === 'string' ? error.where : `line ${error.where.line}`);
  }

  /** Lists what was left out, or stops where that is much. */
  report(kept: number): void {
    const { count, errors, places, options } = this;
    if (count > Math.max(kept, 3) || count > Math.max(MOST_EXPLAINED, MOST_SHARE * (kept + count))) {
      const text = `too many rows are bad to leave them out (${count} of ${kept + count}). The first: ${errors[0].message}`;
      throw refusal('many-bad-rows', text, errors[0].fixes.slice(0, -1));
    }
    for (const { account, diagnostic } of errors)
      options.notify?.(warning('row-left-out', `Left out: ${account}.`, { place: diagnostic.place }));
    const more = `Left out ${counted(count - MOST_EXPLAINED, 'more bad row')}: ${listed([...places], 500)}.`;
    if (places.size > 0) options.notify?.(warning('rows-left-out', more));
  }
}
