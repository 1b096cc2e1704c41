import { printable } from '../../common/wording.js';
import type { Table } from '../document.js';
import { isNumberColumn, setCells } from './cells.js';

export function markdownText(text: string): string {
  return printable(text)
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replace(/[\\`*_[\]|~$#>]/g, '\\$&');
}

export function markdownTable(table: Table, footnote: string = ''): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  const rows = setCells(table).map((row) =>
    row.map(({ text, isBest }) => (isBest ? `**${text}**` : markdownText(text))),
  );
  const rule = table.columns.map((_, at) => (isNumberColumn(table, at) ? '--:' : '---'));
  const body = [table.columns.map(({ header }) => markdownText(header)), rule, ...rows].map(line).join('');
  return `${markdownText(`${table.title}. ${footnote}`.trim())}\n\n${body}${table.note ? `\n${markdownText(table.note)}\n` : ''}`;
}
