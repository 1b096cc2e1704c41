// The shape of the report: which topics there are, and which of their blocks stand in the main text.
import { fault } from '../common/diagnostics/diagnostic.js';
import { InputError } from '../common/errors.js';
import { REPORT_PARTS, REPORT_TOPICS } from '../common/options/reporting.js';
import { listed, suggest } from '../common/wording.js';
import type { ReportSettings } from '../config/report-schema.js';
import type { Results } from '../results/read-results.js';
import { type Block, blocksOf, type Content, type Figure, type Report, type Section, type Table } from './document.js';
import { dataFootnote } from './labels.js';
import { providersOf } from './model-kinds.js';
import { answerContent } from './sections/answer.js';
import { climateContent } from './sections/climate.js';
import { coefficientsContent } from './sections/coefficients.js';
import { dataContent } from './sections/data.js';
import { errorsContent } from './sections/errors.js';
import { explanationContent } from './sections/explanation.js';
import { inputSetsContent } from './sections/input-sets.js';
import { instrumentsContent } from './sections/instruments.js';
import { limitsContent, notesContent } from './sections/limits.js';
import { methodsContent, modelsContent } from './sections/methods.js';
import { overfittingContent } from './sections/overfitting.js';
import { rankingContent, scoresContent } from './sections/ranking.js';
import { referencesSection } from './sections/references.js';
import { biasContent, significanceContent } from './sections/significance.js';
import { stationsContent } from './sections/stations.js';
import { studyContent } from './sections/study.js';
import { listOf } from './selection.js';
import { type View, viewOf } from './view.js';

type Part = (typeof REPORT_PARTS)[number];
type Name = Part | (typeof REPORT_TOPICS)[number];

const PART_TITLES = {
  answer: 'The answer',
  data: 'Data',
  methods: 'Methods',
  results: 'Results',
  limits: 'Limits',
} as const;

/** In the order of the report. A topic that has the name of its part needs no heading there. */
const TOPICS: readonly (readonly [id: Name, part: Part, title: string, content: (view: View) => Content])[] = [
  ['answer', 'answer', 'The answer', answerContent],
  ['data', 'data', 'Data', dataContent],
  ['methods', 'methods', 'Methods', methodsContent],
  ['models', 'methods', 'Models and their parameters', modelsContent],
  ['ranking', 'results', 'Ranking', rankingContent],
  ['study', 'results', 'The published study', studyContent],
  ['significance', 'results', 'Are the differences significant?', significanceContent],
  ['bias', 'results', "Bias, by Stone's t", biasContent],
  ['overfitting', 'results', 'Training and test errors', overfittingContent],
  ['errors', 'results', 'Where the errors are', errorsContent],
  ['stations', 'results', 'Stations', stationsContent],
  ['input-sets', 'results', 'Sets of inputs', inputSetsContent],
  ['explanation', 'results', 'What the estimates depend on', explanationContent],
  ['instruments', 'results', 'The best model for each set of instruments', instrumentsContent],
  ['coefficients', 'results', 'Coefficients', coefficientsContent],
  ['scores', 'results', 'Each score', scoresContent],
  ['climate', 'results', "The site's solar climate", climateContent],
  ['limits', 'limits', 'Limits', limitsContent],
  ['notes', 'limits', 'What was left out, and other notes', notesContent],
];

/** The parts of the main text, and the topics that it has in full. A list that names no part keeps all parts. */
function chosenSections({ sections }: ReportSettings): { parts: readonly string[]; topics: readonly string[] } {
  const [names, valid] = [listOf(sections), [...REPORT_PARTS, ...REPORT_TOPICS, 'all']];
  const unknown = names.find((name) => !valid.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      fault('unknown-section', `the report has no section "${unknown}". ${suggest(unknown, valid)}`, {
        values: { name: unknown },
      }),
    );
  if (names.includes('all')) return { parts: REPORT_PARTS, topics: valid };
  const parts = REPORT_PARTS.filter((part) => names.includes(part));
  return {
    parts: parts.length > 0 ? parts : REPORT_PARTS,
    topics: REPORT_TOPICS.filter((topic) => names.includes(topic)),
  };
}

function arranged(
  view: View,
  { parts, topics }: ReturnType<typeof chosenSections>,
): Required<Pick<Report, 'sections' | 'appendix'>> {
  const placed = TOPICS.map(([id, part, title, content]) => {
    const { main = [], more = [] } = content(view);
    const all = [...main, ...more];
    const shown = topics.includes(id) ? all : parts.includes(part) ? main : [];
    const heading: Block[] = id === part || shown.length === 0 ? [] : [{ kind: 'heading', id, text: title }];
    return { id, part, title, shown: [...heading, ...shown], blocks: all.slice(shown.length) };
  });
  const sections = Object.entries(PART_TITLES).map(([id, title]) => ({
    id,
    title,
    blocks: placed.flatMap(({ part, shown }) => (part === id ? shown : [])),
  }));
  const isFilled = ({ blocks }: Section): boolean => blocks.length > 0;
  return {
    sections: sections.filter(isFilled),
    appendix: placed.map(({ id, title, blocks }) => ({ id, title, blocks })).filter(isFilled),
  };
}

/** Each caption explains the marks in its figure, because a figure may be taken into a paper alone. */
function withLegend({ record }: View, figure: Figure): Figure {
  const { svg, title, picker } = figure;
  const legends = [
    ...(svg.includes('(T + ') ? ['T is temperature'] : []),
    ...providersOf(record.models).flatMap(({ mark, legend }) =>
      svg.includes(` ${mark}<`) || title.includes(` ${mark}`) ? [legend] : [],
    ),
  ];
  const explained = (text: string): string => [text, ...legends].join('. ');
  return { ...figure, title: explained(title), picker: picker && { ...picker, title: explained(picker.title) } };
}

/** Gives the tables and figures their numbers, and writes these into the paragraphs that tell of them. */
function numbered(view: View, { sections, appendix }: ReturnType<typeof arranged>): ReturnType<typeof arranged> {
  const numbers = new Map<Block, string>();
  for (const kind of ['table', 'figure'] as const)
    for (const [prefix, own] of [
      ['', sections],
      ['S', appendix],
    ] as const)
      for (const [at, block] of blocksOf({ sections: own }, kind).entries()) numbers.set(block, `${prefix}${at + 1}`);
  const withNumber = <Own extends Table | Figure>(block: Own): Own => ({ ...block, number: numbers.get(block) });
  const finished = (block: Block): Block => {
    if (block.kind === 'table') return withNumber(block);
    if (block.kind === 'figure') return withLegend(view, withNumber(block));
    if (block.kind !== 'paragraph' || !block.about?.length) return block;
    const labels = (['Table', 'Figure'] as const)
      .map(
        (name) =>
          [
            name,
            block.about?.flatMap((own) => (own.kind === name.toLowerCase() ? (numbers.get(own) ?? []) : [])) ?? [],
          ] as const,
      )
      .flatMap(([name, own]) => (own.length > 0 ? `${name}${own.length > 1 ? 's' : ''} ${listed(own)}` : []))
      .join('; ');
    return { ...block, text: block.text.replace(/[.:]?$/, (end) => ` (${labels})${end}`) };
  };
  const each = (own: readonly Section[]): Section[] =>
    own.map((section) => ({ ...section, blocks: section.blocks.map(finished) }));
  return { sections: each(sections), appendix: each(appendix) };
}

export async function buildReport(results: Results, settings: ReportSettings): Promise<Report> {
  const chosen = chosenSections(settings);
  const view = await viewOf(results, settings);
  const { experiment, data } = results.record;
  const { sections, appendix } = numbered(view, arranged(view, chosen));
  const withReferences = (own: readonly Section[]): Section[] => [...own, ...referencesSection(view, own)];
  return {
    title: experiment.name,
    subtitle: experiment.description ?? 'A comparison of models of global solar radiation',
    footnote: dataFootnote(data),
    isSimulated: data.simulated,
    sections: withReferences(sections),
    appendix: withReferences(appendix),
  };
}
