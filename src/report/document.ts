export const SIMULATED_WARNING = 'Simulated data: no instrument measured these values.';

/** A formula, with any coefficients that are to be written in. */
export interface Equation {
  readonly formula: string;
  readonly values?: Readonly<Record<string, number>>;
}

export type TableCell = string | number | null | undefined | Equation;

export interface Column {
  readonly header: string;
  /** How a number is shown: to so many decimals, or as a coefficient, its error or a p value. Files for machines keep all digits. */
  readonly digits?: number | 'coefficient' | 'error' | 'p';
  /** The cell that has the least of this is set in bold. */
  readonly shortfall?: (value: number) => number;
  /** A paper has no room for it, so the Word file leaves it out. */
  readonly isMinor?: boolean;
  /** Where the table is too wide for a page, it is cut before this column. */
  readonly startsPart?: boolean;
}

/** The number that the layout gives to a table or a figure, such as `2` or `S5`. */
interface Numbered {
  readonly number?: string;
}

export interface Table extends Numbered {
  readonly kind: 'table';
  /** The name of its files. */
  readonly id: string;
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly TableCell[])[];
  /** Only so many rows from the top can be marked as the best. */
  readonly comparedRows?: number;
  /** So many columns name a row, and are repeated where the table is cut. By default they end with the first text. */
  readonly namingColumns?: number;
  /** Stands below it. */
  readonly note?: string;
  /** What the CSV file and the workbook hold, where a reader is shown fewer rows, or several numbers in one cell. */
  readonly full?: Pick<Table, 'columns' | 'rows'>;
  /** On the page it opens on a click. */
  readonly isFolded?: boolean;
}

export interface Figure extends Numbered {
  readonly kind: 'figure';
  readonly id: string;
  readonly title: string;
  readonly svg: string;
  /** What it shows, for a reader who cannot see it. Without it, the title serves. */
  readonly description?: string;
  readonly picker?: Picker;
}

/** Lets the reader redraw a monthly figure for another station and year. */
export interface Picker {
  /** The figure's title without the station and the year. */
  readonly title: string;
  /** Per station and year, the twelve means of each line. */
  readonly stations: readonly {
    readonly label: string;
    readonly years: Readonly<Record<string, readonly (readonly (number | null)[])[]>>;
  }[];
  readonly station: number;
  readonly year: string;
  /** The x of each month, and the y of 0 and of 1 MJ/m²/day, in pixels. */
  readonly x: readonly number[];
  readonly y: readonly [number, number];
}

export interface Paragraph {
  readonly kind: 'paragraph';
  readonly text: string;
  readonly equation?: Equation;
  /** It says why a result deserves less trust, and is set apart. */
  readonly isCaution?: boolean;
  /** The tables and figures that it tells of. The layout adds their numbers to its end. */
  readonly about?: readonly (Table | Figure)[];
}

/** Entries such as references, one to a line. */
interface List {
  readonly kind: 'list';
  readonly items: readonly string[];
}

interface Heading {
  readonly kind: 'heading';
  readonly id: string;
  readonly text: string;
}

export type Block = Table | Figure | Paragraph | List | Heading;

/** What the report has to say on one topic. */
export interface Content {
  /** What a paper needs. */
  readonly main?: readonly Block[];
  /** It goes to the appendix, unless the settings ask for the topic. */
  readonly more?: readonly Block[];
}

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** The report, before it is written in any format. All text in it is plain, and each writer escapes it. */
export interface Report {
  readonly title: string;
  readonly subtitle: string;
  /** Said wherever a table or a figure stands alone: that the data is simulated, and whose it is. */
  readonly footnote: string;
  readonly isSimulated: boolean;
  readonly sections: readonly Section[];
  /** Folded in the page, and a file of its own in Word. */
  readonly appendix?: readonly Section[];
}

export function paragraph(text: string, equation?: Equation): Paragraph {
  return { kind: 'paragraph', text, equation };
}

/** A paragraph that refers to these tables and figures, followed by them. Nothing, where there are none. */
export function introduced(text: string, blocks: readonly (Table | Figure)[]): Block[] {
  return blocks.length > 0 ? [{ kind: 'paragraph', text, about: blocks }, ...blocks] : [];
}

export function caution(text: string): Paragraph {
  return { kind: 'paragraph', text, isCaution: true };
}

export function columnsOf(columns: readonly (Column | string)[]): Column[] {
  return columns.map((column) => (typeof column === 'string' ? { header: column } : column));
}

/** Columns of numbers with so many decimals. */
export function numbers(digits: Column['digits'], ...headers: string[]): Column[] {
  return headers.map((header) => ({ header, digits }));
}

/** As a list, which is empty where there are no rows. */
export function table(
  id: string,
  title: string,
  columns: readonly (Column | string)[],
  rows: Table['rows'],
  more: boolean | Pick<Table, 'isFolded' | 'note' | 'full' | 'comparedRows' | 'namingColumns'> = {},
): Table[] {
  return rows.length > 0
    ? [
        {
          kind: 'table',
          id,
          title,
          columns: columnsOf(columns),
          rows,
          ...(typeof more === 'boolean' ? { isFolded: more } : more),
        },
      ]
    : [];
}

export function figure(id: string, title: string, svg: string, description?: string): Figure {
  return { kind: 'figure', id, title, svg, description };
}

/** In pixels. */
export function sizeOf(svg: string): [width: number, height: number] {
  const [, width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  return [Number(width), Number(height)];
}

export function blocksOf<Kind extends Block['kind']>(
  { sections, appendix = [] }: Pick<Report, 'sections' | 'appendix'>,
  kind: Kind,
): Extract<Block, { kind: Kind }>[] {
  return [...sections, ...appendix]
    .flatMap(({ blocks }) => blocks)
    .filter((block): block is Extract<Block, { kind: Kind }> => block.kind === kind);
}

/** Such as `Table 2`; empty where it has no number. */
export function labelOf({ kind, number }: Table | Figure): string {
  return number === undefined ? '' : `${kind === 'table' ? 'Table' : 'Figure'} ${number}`;
}

/** The blocks of one topic, in the main text and in the appendix. A topic starts with its section or its heading. */
export function topicBlocks({ sections, appendix = [] }: Report, topic: string): Block[] {
  return [...sections, ...appendix].flatMap(({ id, blocks }) => {
    let current = id;
    return blocks.filter((block) => {
      if (block.kind === 'heading') current = block.id;
      return block.kind !== 'heading' && current === topic;
    });
  });
}
