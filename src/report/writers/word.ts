import {
  AlignmentType,
  Document,
  type FileChild,
  Footer,
  HeadingLevel,
  ImageRun,
  type IStylesOptions,
  Packer,
  PageNumber,
  Paragraph,
  SimpleField,
  TextRun,
} from 'docx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { counted, printable } from '../../common/wording.js';
import {
  type Block,
  blocksOf,
  type Figure,
  labelOf,
  type Report,
  SIMULATED_WARNING,
  sizeOf,
  type Table,
} from '../document.js';
import { equationLines } from './word-equations.js';
import { TEXT_WIDTH, wordTables } from './word-tables.js';

/** A longer table is for a program, not for a paper. */
const [MOST_ROWS, MOST_FOLDED_ROWS] = [150, 40];
const BODY = 'word/document.xml';
/** In Word's pixels. It leaves room on the page for the caption. */
const MOST_FIGURE_HEIGHT = 840;
/** In half points. */
const [TEXT_SIZE, TABLE_TEXT_SIZE] = [22, 16];
/** Word's pixels to one of a figure's, which sets its text at about 8 points. A pixel is 15 twentieths of a point. */
const FIGURE_SCALE = 0.85;
const A4 = { size: { width: 11906, height: 16838 }, margin: { top: 1134, right: 1134, bottom: 1134, left: 1134 } };

const STYLES: IStylesOptions = {
  default: {
    document: {
      run: { font: 'Times New Roman', size: TEXT_SIZE, language: { value: 'en-GB' } },
      paragraph: { spacing: { after: 120 } },
    },
    title: { run: { size: 36, bold: true } },
    heading1: {
      run: { size: 26, bold: true, color: '000000' },
      paragraph: { spacing: { before: 360, after: 120 }, keepNext: true },
    },
    heading2: {
      run: { size: TEXT_SIZE, bold: true, italics: true, color: '000000' },
      paragraph: { spacing: { before: 240, after: 80 }, keepNext: true },
    },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    {
      id: 'Caption',
      name: 'caption',
      basedOn: 'Normal',
      run: { size: 19 },
      paragraph: { spacing: { before: 160, after: 120 }, keepLines: true },
    },
    {
      id: 'TableText',
      name: 'Table Text',
      basedOn: 'Normal',
      run: { size: TABLE_TEXT_SIZE },
      paragraph: { spacing: { after: 0 } },
    },
    {
      id: 'Note',
      name: 'Note',
      basedOn: 'Normal',
      run: { size: TABLE_TEXT_SIZE },
      paragraph: { spacing: { before: 60, after: 200 } },
    },
    {
      id: 'ListEntry',
      name: 'List Entry',
      basedOn: 'Normal',
      run: { size: 20 },
      paragraph: { indent: { left: 400, hanging: 400 }, spacing: { after: 60 } },
    },
  ],
};

type Pictures = ReadonlyMap<Figure, Uint8Array>;

const plain = (text: string, style?: string): Paragraph => new Paragraph({ text: printable(text), style });

/** The number is a field, so that Word renumbers the captions when some are deleted. */
function caption(block: Figure | Table, keepNext: boolean): Paragraph {
  const [, start, kind, count] = /^((\w+) \D*)(\d+)$/.exec(labelOf(block)) ?? [];
  const number =
    count === undefined
      ? []
      : [new TextRun(start), new SimpleField(`SEQ ${kind} \\* ARABIC`, count), new TextRun('. ')];
  return new Paragraph({
    style: 'Caption',
    keepNext,
    children: [...number, new TextRun(`${printable(block.title)}.`)],
  });
}

function figureContent(figure: Figure, pictures: Pictures): FileChild[] {
  const [width, height] = sizeOf(figure.svg);
  const scale = Math.min(FIGURE_SCALE, TEXT_WIDTH / 15 / width, MOST_FIGURE_HEIGHT / height);
  const picture = new ImageRun({
    type: 'png',
    data: pictures.get(figure) as Uint8Array,
    transformation: { width: Math.floor(scale * width), height: Math.round(scale * height) },
    altText: { name: figure.id, title: labelOf(figure), description: printable(figure.description ?? figure.title) },
  });
  return [
    new Paragraph({
      alignment: AlignmentType.CENTER,
      keepNext: true,
      spacing: { before: 200, after: 0 },
      children: [picture],
    }),
    caption(figure, false),
  ];
}

function tableContent(table: Table): FileChild[] {
  if (table.rows.length > (table.isFolded ? MOST_FOLDED_ROWS : MOST_ROWS))
    return [
      caption(table, true),
      plain(`It has ${counted(table.rows.length, 'row')}, and is in the file tables/${table.id}.csv.`, 'Note'),
    ];
  const continued = (): Paragraph =>
    new Paragraph({ style: 'Caption', keepNext: true, text: `${labelOf(table)}, continued.` });
  const parts = wordTables(table).flatMap((part, at) => [at === 0 ? caption(table, true) : continued(), part]);
  return [...parts, plain(table.note ?? '', table.note ? 'Note' : 'TableText')];
}

/** The package gives every picture the id 1, and Word needs them to differ. */
function withPictureIds(file: Uint8Array): Uint8Array {
  const parts = unzipSync(file);
  let id = 0;
  const xml = strFromU8(parts[BODY]).replace(/(<wp:docPr id=")\d+/g, (_, start) => `${start}${++id}`);
  const packed = Object.entries({ ...parts, [BODY]: strToU8(xml) }).map(([path, bytes]) => [
    path,
    [bytes, { level: path.endsWith('.png') ? 0 : 6 }],
  ]);
  return zipSync(Object.fromEntries(packed));
}

function blockContent(block: Block, pictures: Pictures): FileChild[] {
  if (block.kind === 'figure') return figureContent(block, pictures);
  if (block.kind === 'table') return tableContent(block);
  if (block.kind === 'heading')
    return [new Paragraph({ heading: HeadingLevel.HEADING_2, text: printable(block.text) })];
  if (block.kind === 'list') return block.items.map((item) => plain(item, 'ListEntry'));
  const lines = block.equation ? equationLines(block.equation) : [];
  const text = new TextRun({ text: printable(block.text), italics: block.isCaution });
  return [
    new Paragraph({ keepNext: lines.length > 0, children: [text] }),
    ...lines.map((children) => new Paragraph({ indent: { left: 567 }, children })),
  ];
}

/** The sections of a report as a Word file, without its appendix. */
export async function wordFile(
  report: Report,
  pictureOf: (figure: Figure) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const pictures = new Map<Figure, Uint8Array>();
  for (const figure of blocksOf({ sections: report.sections }, 'figure')) pictures.set(figure, await pictureOf(figure));
  const children = [
    new Paragraph({ heading: HeadingLevel.TITLE, text: printable(report.title) }),
    plain(report.subtitle),
    ...(report.isSimulated
      ? [new Paragraph({ children: [new TextRun({ text: SIMULATED_WARNING, bold: true })] })]
      : []),
    ...report.sections.flatMap(({ title, blocks }) => [
      new Paragraph({ heading: HeadingLevel.HEADING_1, text: title }),
      ...blocks.flatMap((block) => blockContent(block, pictures)),
    ]),
  ];
  const footer = new Paragraph({
    style: 'TableText',
    alignment: AlignmentType.CENTER,
    children: [new TextRun(`${printable(report.footnote)} Page `), new TextRun({ children: [PageNumber.CURRENT] })],
  });
  const document = new Document({
    title: printable(report.title),
    creator: 'heliobench',
    lastModifiedBy: 'heliobench',
    styles: STYLES,
    sections: [{ properties: { page: A4 }, footers: { default: new Footer({ children: [footer] }) }, children }],
  });
  return withPictureIds(new Uint8Array(await Packer.toArrayBuffer(document)));
}
