// Writes docs/models.md from the registry. Usage: npm run make -- models-page
import { writeFileSync } from 'node:fs';
import { CATALOGUE, type CatalogueEntry } from '../src/models/empirical/catalogue.js';
import type { Model } from '../src/models/model.js';
import { describeParameter } from '../src/models/parameters.js';
import { Registry } from '../src/models/registry.js';

const EVIDENCE: Readonly<Record<CatalogueEntry['evidence'], string>> = {
  study: 'study',
  reconstructed: 'reconstructed',
  secondary: 'secondary',
  unchecked: '**unchecked**',
};

const CODED: Readonly<Record<string, string>> = {
  'thornton-running':
    'K = Tt (1 − 0.9 exp(−B dt^1.5)) (1 − 0.25 wet), with B from the 30-day mean of dt, and Tt the clear-sky transmittance. ' +
    'The air mass is taken as 1/cos(zenith), and the vapour pressure as saturation at tmin. Only its constants were compared with a source.',
  'mahmood-hubbard':
    'It uses dt and a seasonal clear-sky curve. It was made for the northern plains of the United States, and is undefined above 65° of latitude. It was seen in a secondary source.',
};

function modelText({ id, source, equation, tuning: { parameters = {}, defaultSearch } = {} }: Model): string {
  const formula = equation?.text;
  const rows = Object.entries(parameters).map(
    ([name, parameter]) =>
      `| \`${name}\` | ${describeParameter(parameter)} | ${parameter.default ?? ''} | ${parameter.description ?? ''} |\n`,
  );
  const grid = defaultSearch?.({ inputs: new Array(10).fill('s'), target: 'clearness', params: {}, seed: 1 });
  const search =
    grid &&
    Object.entries(grid)
      .map(([name, values]) => `\`${name}\` ${values.join(', ')}`)
      .join('; ');
  const scaled = grid?.gamma
    ? ' These values are for ten inputs and the target `clearness`. With more inputs gamma is smaller, and with the target `radiation` the cost is larger.'
    : '';
  return [
    `### ${id}\n\n${source}${formula ? `: \`${formula}\`` : ''}.${search ? ` Default search: ${search}.${scaled}` : ''}\n`,
    ...(rows.length > 0 ? [`| Parameter | May be | Default | Note |\n|---|---|---|---|\n${rows.join('')}`] : []),
  ].join('\n');
}

function noteOf({ note, bounds = {} }: CatalogueEntry): string {
  const ranges = Object.entries(bounds).map(([name, [low, high]]) => `${name} between ${low} and ${high}`);
  return [note, ranges.length > 0 && `The fit keeps ${ranges.join(', and ')}.`].filter(Boolean).join(' ');
}

export function modelsPage(): string {
  const all = new Registry().all();
  const formulas = CATALOGUE.map(
    (entry) =>
      `| ${entry.id} | \`${entry.formula}\` | ${entry.source} | ${EVIDENCE[entry.evidence]} | ${noteOf(entry)} |`,
  );
  const coded = all.filter(({ id }) => id in CODED).map(({ id, source }) => `- **${id}** (${source}). ${CODED[id]}`);
  const others = all.filter(({ id }) => !(id in CODED) && !CATALOGUE.some((entry) => entry.id === id));
  const usesSurroundings = ({ inputs }: Model): boolean => /satellite|nearby/.test(inputs.join());
  const ofFamily = (...families: string[]): Model[] =>
    others.filter((model) => families.includes(model.family) && !usesSurroundings(model));
  const groups: [heading: string, models: Model[]][] = [
    ['Learners', ofFamily('learner')],
    ['The pretrained model and the baseline', ofFamily('pretrained', 'baseline')],
    ['Models of a satellite series or of neighbouring stations', others.filter(usesSurroundings)],
  ];
  return `# Models

\`npm run make -- models-page\` writes this page from the registry. [The experiment file](experiment.md) explains the variables, and how to
choose inputs and parameters. [Accuracy](accuracy.md) explains \`auto\` and \`discover\`. A default search goes on past an
edge of its grid, up to three times, while the error still falls.

## Empirical models

K is the clearness index and H the radiation. The letters a to i are the coefficients that are fitted. Lower limits such as
\`max(s, 0.01)\` are not in the original formulas, which were made for monthly means. No formula was read in its original
paper, so check a formula before you cite it. The column "Known from" says what it was compared with:

- *study*: it is printed in one of [the four studies](../results/README.md).
- *reconstructed*: it is missing from our copy of that study, and was rebuilt from the study's text and coefficients.
- *secondary*: it was seen in a review, another paper or a published program.
- *unchecked*: no source was found to compare it with.

| Id | Formula | Source | Known from | Note |
|---|---|---|---|---|
${formulas.join('\n')}

Two more models are written as code, and have no coefficients to fit:

${coded.join('\n')}

${groups.map(([heading, models]) => `## ${heading}\n\n${models.map(modelText).join('\n')}`).join('\n')}`;
}

if (process.argv[1].endsWith('models-page.ts')) writeFileSync('docs/models.md', modelsPage());
