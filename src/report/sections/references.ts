import { listed } from '../../common/wording.js';
import { CATALOGUE } from '../../models/empirical/catalogue.js';
import type { ModelRecord } from '../../results/run-record.js';
import { type Block, paragraph, type Section } from '../document.js';
import { REFERENCES } from '../references.js';
import type { View } from '../view.js';

/** Authors and a year, as against a source that is a description. */
export const CITATION = /^(\S+ ){1,5}(18|19|20)\d\d$/;

/** Tells which of these formulas should be looked up before they are cited. */
export function uncheckedNote(models: readonly ModelRecord[]): string[] {
  const ids = CATALOGUE.filter(({ id, evidence }) => evidence === 'unchecked' && models.some((own) => own.id === id));
  const [names, isOne] = [
    listed(
      ids.map(({ id }) => id),
      Infinity,
    ),
    ids.length === 1,
  ];
  if (ids.length === 0) return [];
  return [
    isOne
      ? `The formula ${names} could not be compared with any publication. Check it in its source before you cite it.`
      : `The formulas ${names} could not be compared with any publication. Check them in their sources before you cite them.`,
  ];
}

/** The works that these sections cite, if there are any. */
export function referencesSection({ record }: View, sections: readonly Section[]): Section[] {
  const textsOf = (block: Block): unknown[] =>
    block.kind === 'table'
      ? [block.title, block.note, ...block.rows.flat()]
      : block.kind === 'figure'
        ? [block.title]
        : block.kind === 'list'
          ? []
          : [block.text];
  const text = sections
    .flatMap(({ blocks }) => blocks.flatMap(textsOf))
    .filter((part) => typeof part === 'string')
    .join('\n');
  const sources = record.models.flatMap(({ source }) => source.split('; ')).filter((source) => CITATION.test(source));
  const all = [...new Set([...REFERENCES.keys(), ...sources])]
    .filter((citation) => text.includes(citation))
    .sort((a, b) => a.localeCompare(b, 'en'));
  const short = all.filter((citation) => !REFERENCES.has(citation));
  const rest = `Cited by author and year only, because the full reference was not checked: ${short.join('; ')}.`;
  if (all.length === 0) return [];
  return [
    {
      id: 'references',
      title: 'References',
      blocks: [
        { kind: 'list', items: all.flatMap((citation) => REFERENCES.get(citation) ?? []) },
        ...(short.length > 0 ? [paragraph(rest)] : []),
      ],
    },
  ];
}
