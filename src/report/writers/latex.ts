import { type Notation, typeset } from '../../formula/typeset.js';
import type { Table } from '../document.js';
import { captionOf, isEquation, isNumberColumn, type SetCell, setCells } from './cells.js';

const COMMANDS: Readonly<Record<string, string>> = {
  ...{
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
  },
  ...{
    '"': "''",
    '`': "'",
    '’': "'",
    '–': '--',
    '—': '---',
    '−': '$-$',
    '…': '\\dots{}',
    '²': '$^2$',
    '†': '\\dag{}',
    '°': '$^\\circ$',
    '≥': '$\\geq$',
  },
  ...{ ß: '\\ss{}', ø: '\\o{}', Ø: '\\O{}', æ: '\\ae{}', Æ: '\\AE{}', œ: '\\oe{}', ł: '\\l{}', Ł: '\\L{}', ı: '\\i{}' },
  // After the end of a row these would be read as part of that command.
  ...{ '[': '{[}', '*': '{*}' },
};
const ACCENTS: Readonly<Record<string, string>> = {
  ...{ '\u0300': '`', '\u0301': "'", '\u0302': '^', '\u0303': '~', '\u0304': '=', '\u0306': 'u' },
  ...{ '\u0307': '.', '\u0308': '"', '\u030a': 'r', '\u030b': 'H', '\u030c': 'v', '\u0327': 'c' },
};

/** Text that plain pdfLaTeX sets as it is. A character that its fonts lack is given by its code point. */
function latexText(text: string): string {
  return text
    .normalize('NFD')
    .replace(/([a-zA-Z])(\p{M}+)|[^a-zA-Z0-9 .,:;!?()'/=+@\]-]/gu, (found, letter?: string, marks: string = '') => {
      if (letter) return marks[0] in ACCENTS ? `\\${ACCENTS[marks[0]]}{${letter}}` : letter;
      if ('&%$#_{}'.includes(found)) return `\\${found}`;
      return COMMANDS[found] ?? `(U+${found.codePointAt(0)?.toString(16).toUpperCase()})`;
    });
}

const LATEX: Notation = {
  number: (digits) => digits,
  name: (text, isUpright) => (!isUpright && /^[a-z]$/i.test(text) ? text : `\\textrm{${latexText(text)}}`),
  sign: (sign) => (sign === '*' ? '\\,' : sign === '×' ? '\\times ' : sign),
  greek: (name) => `\\${name === 'phi' ? 'varphi' : name} `,
  row: (...parts) => parts.join(''),
  brackets: (inside) => `\\left(${inside}\\right)`,
  fraction: (above, below) => `\\frac{${above}}{${below}}`,
  power: (base, exponent) => `{${base}}^{${exponent}}`,
  subscript: (base, index) => `${base}_{${index}}`,
  root: (inside) => `\\sqrt{${inside}}`,
};

function cellText({ cell, text, isBest }: SetCell): string {
  if (isEquation(cell))
    return typeset(cell.formula, LATEX, cell.values)
      .map((line) => `$${line}$`)
      .join('; ');
  const set = typeof cell === 'number' ? latexText(text).replace(/^-/, () => '$-$') : latexText(text);
  return isBest ? `\\textbf{${set}}` : set;
}

/** It needs the package booktabs, and no other. */
export function latexTable(table: Table, footnote: string): string {
  const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`;
  return [
    '% Needs \\usepackage{booktabs}.',
    '\\begin{table}\n\\centering\\small',
    `\\caption{${latexText(captionOf(table, footnote))}}\n\\label{tab:${table.id.replaceAll('_', '-')}}`,
    `\\begin{tabular}{${table.columns.map((_, at) => (isNumberColumn(table, at) ? 'r' : 'l')).join('')}}\n\\toprule`,
    line(table.columns.map(({ header }) => latexText(header))),
    '\\midrule',
    ...setCells(table).map((row) => line(row.map(cellText)).replace(/^\(/, '{(}')),
    '\\bottomrule\n\\end{tabular}\n\\end{table}\n',
  ].join('\n');
}
