import type { JSX } from 'preact';
import { type Capability, has } from '../../../models/model.js';
import type { ModelInfo } from '../../../workflows/models.js';
import { OWN_LABEL } from '../../state/steps.js';
import type { Page } from '../context.js';
import { CheckField, type Choice, SelectField } from '../parts/fields.js';

const FEW_MODELS = 4;
/** A model is in the first group whose capability it has. */
const GROUPS: readonly (readonly [title: string, capability?: Capability])[] = [
  ['Pretrained', 'pretrained'],
  ['Machine learning', 'learner'],
  ['Baselines', 'baseline'],
  ['Published formulas', 'formula'],
  ['Other models'],
];

function grouped(models: readonly ModelInfo[]): [title: string, models: ModelInfo[]][] {
  const sorted = models.toSorted((a, b) => a.id.localeCompare(b.id, 'en'));
  const titleOf = (model: ModelInfo): string | undefined =>
    GROUPS.find(([, capability]) => !capability || has(model, capability))?.[0];
  const groups = GROUPS.map(([title]): [string, ModelInfo[]] => [
    title,
    sorted.filter((model) => titleOf(model) === title),
  ]);
  return groups.filter(([, members]) => members.length > 0);
}

/** The choices of a list from which one model is picked. The best of the comparison is the first. */
export function modelChoices({ models, steps: { best, ownFormula } }: Page): Choice[] {
  const ids = [
    best ?? [],
    ownFormula ? OWN_LABEL : [],
    ...grouped(models).map(([, members]) => members.map(({ id }) => id)),
  ];
  return [...new Set(ids.flat())].map((id) => [id, id === best ? `${id} (the best in step 3)` : id]);
}

/** `chosen` is undefined while the engine is to take every model that the data allows. */
export function ModelChoice(props: {
  models: readonly ModelInfo[];
  chosen?: readonly string[];
  onChange: (chosen?: readonly string[]) => void;
}): JSX.Element {
  const { models, chosen, onChange } = props;
  const toggle = (ids: readonly string[], isOn: boolean): void =>
    onChange(models.map(({ id }) => id).filter((id) => (ids.includes(id) ? isOn : chosen?.includes(id))));
  return (
    <>
      <div class="fields">
        <SelectField
          label="Models"
          value={chosen ? 'some' : 'all'}
          choices={[
            ['all', 'All that the data allows'],
            ['some', 'Only those that I tick'],
          ]}
          onChange={(value) => onChange(value === 'some' ? [] : undefined)}
        />
      </div>
      {chosen &&
        grouped(models).map(([title, members]) => (
          <fieldset key={title} class="ticks">
            <legend>{title}</legend>
            {members.length > FEW_MODELS && (
              <CheckField
                isOn={members.every(({ id }) => chosen.includes(id))}
                onChange={(isOn) =>
                  toggle(
                    members.map(({ id }) => id),
                    isOn,
                  )
                }
              >
                <em>All {title.toLowerCase()}</em>
              </CheckField>
            )}
            {members.map(({ id, formula, source }) => (
              <CheckField key={id} isOn={chosen.includes(id)} onChange={(isOn) => toggle([id], isOn)}>
                <span title={[formula, source].filter(Boolean).join('\n')}>{id}</span>
              </CheckField>
            ))}
          </fieldset>
        ))}
    </>
  );
}
