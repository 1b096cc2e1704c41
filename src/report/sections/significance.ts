import { rounded } from '../../common/wording.js';
import {
  criticalDifference,
  criticalT,
  fewestForWilcoxon,
  friedman,
  holm,
  wilcoxon,
} from '../../evaluation/significance.js';
import { type Block, type Content, figure, introduced, numbers, paragraph, table } from '../document.js';
import { intervalChart, rankDiagram } from '../figures/bars.js';
import { UNIT } from '../labels.js';
import type { SplitView, View } from '../view.js';
import { pValue } from '../writers/cells.js';
import { providerColumns } from './ranking.js';

const FEWEST_STATIONS = fewestForWilcoxon(1);
const yesOrNo = (isSo: boolean): string => (isSo ? 'yes' : 'no');

function overTime(view: View, split: SplitView): Block[] {
  const { best, leaders, tag } = split;
  const differences = leaders.slice(1).flatMap((row) => {
    const difference = split.differenceFromBest(row.model);
    return difference ? [{ label: row.model, ...difference }] : [];
  });
  if (differences.length === 0) return [];
  const providers = providerColumns(view);
  const title = `RMSE difference from ${best.model}, with 95% intervals${tag}`;
  return introduced(
    'Each leading model was tested against the best one, whatever its instruments, with the paired block bootstrap.',
    [
      figure(
        'differences',
        title,
        intervalChart(
          differences.map((own) => ({ ...own, ...view.keyOf(own.label) })),
          `RMSE difference (${UNIT})`,
        ),
      ),
      ...table(
        'differences',
        `${title}, in ${UNIT}`,
        [
          'Model',
          ...['Difference', 'From', 'To'].map((header) => ({ header, digits: 3 })),
          'Significant at 5%',
          ...providers.columns,
        ],
        differences.map(({ label, value, low, high, isSignificant }) => [
          label,
          value,
          low,
          high,
          yesOrNo(isSignificant),
          ...providers.cells(label),
        ]),
      ),
    ],
  );
}

function bias({ ranked, best, tag }: SplitView): Block[] {
  const critical = criticalT(best.n - 1);
  return [
    paragraph(
      `A model's bias is significant at 5% where Stone's t is above ${rounded(critical, 3)}. This test assumes that the errors are independent. Errors that are close in time are correlated, so it reports a bias too often.`,
    ),
    ...table(
      'stone-t',
      `Stone's t${tag}`,
      [
        'Model',
        { header: `MBE (${UNIT})`, digits: 3 },
        { header: 't', digits: 2 },
        { header: 'Critical t', digits: 3 },
        'Significant bias',
      ],
      ranked.map(({ model, mbe, t }) => [model, mbe, t, critical, t === null ? undefined : yesOrNo(t > critical)]),
    ),
  ];
}

function overStations({ keyOf }: View, { leaders, atStations, best, tag }: SplitView): Block[] {
  const stations = [...(atStations.get(best.model)?.keys() ?? [])];
  if (leaders.length < 2) return [];
  if (stations.length < FEWEST_STATIONS) {
    return [
      paragraph(
        `The tests over stations (Friedman, Nemenyi, Wilcoxon) need ${FEWEST_STATIONS} stations, and this run has ${stations.length}.`,
      ),
    ];
  }
  const errors = stations.map((station) =>
    leaders.map(({ model }) => atStations.get(model)?.get(station)?.rmse ?? Infinity),
  );
  const { meanRanks, chi2, p } = friedman(errors);
  const critical = criticalDifference(leaders.length, stations.length);
  const tests = leaders.slice(1).map((_, at) => wilcoxon(errors.map((own) => own[at + 1] - own[0])));
  const needed = fewestForWilcoxon(tests.length);
  const canCorrect = stations.length >= needed;
  const adjusted = holm(tests.map((test) => test.p));
  const wins = (at: number): number => errors.filter((own) => own[at] < own[0] - 1e-9).length;
  return [
    paragraph(
      `These ${leaders.length} models were also ranked by RMSE at each of the ${stations.length} stations (Demšar 2006). By Friedman's test, the differences between their ranks are ${p < 0.05 ? 'significant at 5%' : 'not significant'} ` +
        `(χ² = ${rounded(chi2, 2)}, p ${pValue(p).replace(/^(?!<)/, '= ')}). By Nemenyi's test, two mean ranks differ significantly where they are more than ${rounded(critical, 2)} apart, so a smaller gap does not show that two models are equal. These tests assume independent stations, so they find differences too often where stations share their weather.`,
    ),
    figure(
      'critical-difference',
      `Critical-difference diagram${tag}. A bar joins models that do not differ significantly`,
      rankDiagram(
        leaders.map(({ model }, at) => ({ ...keyOf(model), value: meanRanks[at] })),
        critical,
      ),
    ),
    ...(canCorrect
      ? []
      : [
          paragraph(
            `With ${stations.length} stations and ${leaders.length} models, Wilcoxon's test with Holm's correction can never reach 5%, whatever the errors: it needs ${needed} stations. ` +
              'The correction is therefore left out. An uncorrected p holds only for one comparison that was planned beforehand.',
          ),
        ]),
    ...table(
      'wilcoxon',
      `Wilcoxon's test of station RMSEs against ${best.model}, ${canCorrect ? "with Holm's correction" : `uncorrected: with ${stations.length} stations, Holm's correction cannot reach 5%`}${tag}`,
      [
        'Model',
        { header: 'Mean rank', digits: 2 },
        { header: `Stations where it is better`, digits: 0 },
        { header: 'W', digits: 1 },
        ...numbers('p', 'p', ...(canCorrect ? ['Holm p'] : [])),
      ],
      leaders.map(({ model }, at) => [
        model,
        meanRanks[at],
        ...(at > 0
          ? [wins(at), tests[at - 1].statistic, tests[at - 1].p, ...(canCorrect ? [adjusted[at - 1]] : [])]
          : []),
      ]),
    ),
  ];
}

/** A model that memorises its training rows would win every test on them. */
function testedSplit({ main }: View): SplitView | undefined {
  return main?.record.kind === 'in-sample' ? undefined : main;
}

export function significanceContent(view: View): Content {
  const split = testedSplit(view);
  return { more: split && [...overTime(view, split), ...overStations(view, split)] };
}

export function biasContent(view: View): Content {
  const split = testedSplit(view);
  return { more: split && bias(split) };
}
