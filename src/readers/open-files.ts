import { info } from '../common/diagnostics/diagnostic.js';
import { LIMITS } from '../common/limits.js';
import { gunzipped, startsWith, unzipped } from './archives.js';
import { FORMATS } from './formats/index.js';
import { jsonAsTable } from './json/records.js';
import { notData, refusal } from './messages.js';
import { allBytes, type ByteSource, type TextSource, textSource } from './source.js';
import type { Head } from './table/layout.js';
import type { ReadOptions } from './table/options.js';
import { decoded, decodeWhole, openingOf } from './text/decode.js';
import { sheetsOf } from './workbook.js';

const [HEAD_LINES, HEADER_LINES] = [600, 40];
const MOST_NESTED_ARCHIVES = 3;

/** The texts in one file: a single one, or a workbook's sheets. */
export interface OpenFile {
  readonly source: ByteSource;
  readonly texts: readonly TextSource[];
}

/** Unpacks a file, as far as its first bytes show that it is packed. */
export async function openFiles(
  source: ByteSource,
  options: Pick<ReadOptions, 'encoding' | 'sheet' | 'notify'>,
  depth: number = 0,
): Promise<OpenFile[]> {
  const { name } = source;
  if (depth > MOST_NESTED_ARCHIVES)
    throw refusal(
      'past-limit',
      `${name} is past the limit of ${MOST_NESTED_ARCHIVES} archives within archives. Unpack it.`,
    );
  if (startsWith(source, 0x1f, 0x8b)) return openFiles(await gunzipped(source), options, depth + 1);
  if (startsWith(source, 0x25, 0x50, 0x44, 0x46, 0x2d))
    throw notData('pdf', `${name} is a PDF, which cannot be read. Copy its table into a spreadsheet.`);
  const whole = (): Uint8Array => allBytes(source, LIMITS.wholeFileBytes);
  if (startsWith(source, 0xd0, 0xcf, 0x11, 0xe0) && !/\.(doc|ppt|msg|db)$/i.test(name))
    return [{ source, texts: await sheetsOf(name, whole(), options.sheet) }];
  if (startsWith(source, 0x50, 0x4b, 3, 4)) {
    const content = await unzipped(source);
    if ('workbook' in content) return [{ source, texts: await sheetsOf(name, content.workbook, options.sheet) }];
    const opened: OpenFile[] = [];
    const names = content.members.map((member) => member.name);
    for (const member of content.members) {
      if (FORMATS.some((format) => format.isRedundant?.(member.name, names)))
        options.notify?.(
          info('redundant-file', `Passed over ${member.name}: another file in the archive has the same record.`),
        );
      // A manual that comes with the data is no reason to stop.
      else if (!/\.pdf$/i.test(member.name) || names.length === 1)
        opened.push(...(await openFiles(member, options, depth + 1)));
    }
    return opened;
  }
  const opening = openingOf(source);
  if (/^\s*(\{\s*"|\[\s*(\{|\[))/.test(opening))
    return [{ source, texts: [textSource(name, jsonAsTable(await decodeWhole(whole(), name, options), name))] }];
  // Many portals give a web page or XML the name of a workbook.
  if (/\.xls$/i.test(name) && /^\s*</.test(opening))
    return [{ source, texts: await sheetsOf(name, await decodeWhole(whole(), name, options), options.sheet) }];
  return [{ source, texts: [decoded(source, options)] }];
}

/** A header in quotes may hold line breaks. Its row is put on its last line, so that the lines below keep their numbers. */
function withWholeHeaders(lines: string[]): string[] {
  const isOpen = (text: string): boolean => text.split('"').length % 2 === 0 && /(^|[,;\t])"[^"]*$/.test(text);
  for (let start = 0; start < Math.min(lines.length, HEADER_LINES); start++) {
    let end = start;
    const row = (): string => lines.slice(start, end + 1).join(' ');
    while (isOpen(row()) && end < start + HEADER_LINES && !/^"?\d+[-/.,;\t]/.test(lines[end + 1] ?? '0,')) end++;
    if (end === start || isOpen(row()) || /^"?\d/.test(lines[start])) continue;
    lines.splice(start, end - start + 1, ...new Array<string>(end - start).fill(''), row());
  }
  return lines;
}

export async function headOf(text: TextSource, lines: number = HEAD_LINES): Promise<Head> {
  let top: string[] = [];
  for await (const chunk of text.chunks()) {
    top = top.concat(chunk.slice(0, -1).split('\n', Math.min(lines, chunk.length)));
    if (top.length >= lines) break;
  }
  return { name: text.name, lines: top.length > 0 ? withWholeHeaders(top.slice(0, lines)) : [''] };
}
