import type { JSX } from 'preact';
import type { OptionName } from '../../../common/options/table.js';
import type { ReadPlan, Settings } from '../../../readers/plan.js';
import { controlOf, describeBasis, describeSetting, describeValue } from '../../controls/labels.js';
import { changesIn } from '../../state/choices.js';
import { cardsOf, changesToShare, FILE_OPTIONS, plansOf } from '../../state/file-plans.js';
import type { HeldFile } from '../../state/state.js';
import { type Chooser, fileChooser, usePage } from '../context.js';
import { Button } from '../parts/fields.js';
import { Fold, Scroller } from '../parts/layout.js';
import { OptionField } from '../parts/option-field.js';
import { Columns } from './columns.js';

/** A control beside a message goes away with the message, so what was chosen is kept in sight here. */
export function ChoicesMade({ chooser, onShare }: { chooser: Chooser; onShare?: () => void }): JSX.Element | null {
  const made = changesIn(chooser.chosen);
  if (made.length === 0) return null;
  return (
    <div class="chips">
      <span class="quiet">Your choices</span>
      {made.map((change) => {
        const text = describeSetting({ ...change, option: change.option as OptionName });
        return (
          <Button key={text} label={`Undo: ${text}`} onClick={() => chooser.choose({ ...change, value: undefined })}>
            {text}
          </Button>
        );
      })}
      {onShare && (
        <Button look="link" onClick={onShare}>
          Apply to all files
        </Button>
      )}
    </div>
  );
}

/** What the plan holds for an option that the user left alone, and why. */
function plannedFor(option: OptionName, plans: readonly ReadPlan[]): string | undefined {
  const choice = plans.map(({ settings }) => settings[option as keyof Settings]).find(Boolean);
  if (!choice || choice.basis === 'given') return undefined;
  return `${describeValue({ option, value: choice.value })}. ${describeBasis(choice)}`;
}

/** How one file is read, with the controls that change it. */
export function FileView({ held }: { held: HeldFile }): JSX.Element {
  const page = usePage();
  const { state, inputs } = page;
  const { name } = held.file;
  const [chooser, plans, cards] = [fileChooser(page, [name]), plansOf(inputs, name), cardsOf(inputs, held)];
  const tops = inputs.tops.filter(({ source }) => source === name);
  const others = state.files.filter((other) => other !== held && other.role === held.role);
  const share = (): void => {
    for (const other of others.filter(({ file }) => !inputs.read || plansOf(inputs, file.name).length > 0))
      fileChooser(page, [other.file.name]).choose(...changesToShare(held.choices, cardsOf(inputs, other)));
  };
  return (
    <section class="part" aria-label={name}>
      <ChoicesMade chooser={chooser} onShare={others.length > 0 ? share : undefined} />
      {inputs.read && plans.length === 0 ? (
        <p class="quiet">No records were read from this file.</p>
      ) : (
        <Columns cards={cards} chooser={chooser} />
      )}
      {tops.length > 0 && (
        <Fold key={!inputs.read} title="The first lines" startsOpen={!inputs.read}>
          {tops.map(({ title, lines }) => (
            <div key={title} class="top">
              {title !== name && <strong>{title}</strong>}
              <Scroller label={`The first lines of ${title}`}>
                <pre>{lines.join('\n')}</pre>
              </Scroller>
            </div>
          ))}
        </Fold>
      )}
      <Fold title="More options for reading" remark="dates, missing values, sheets">
        {plans.length > 0 && (
          <p class="quiet">
            Format: {plans[0].format}. The data starts in line {plans[0].firstLine}.
          </p>
        )}
        <div class="fields">
          {FILE_OPTIONS.filter((option) => controlOf(option).kind !== 'pairs').map((option) => (
            <OptionField key={option} option={option} chooser={chooser} remark={plannedFor(option, plans)} />
          ))}
        </div>
      </Fold>
    </section>
  );
}
