import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../common/wording.js';
import { isVariable, VARIABLE_NAMES } from '../../../data/variables.js';
import { describeBasis, FIXED_USES, labelOf, ROLE_LABELS, variableLabel } from '../../controls/labels.js';
import { unitChoices } from '../../controls/values.js';
import { chosenFor } from '../../state/choices.js';
import { type Card, changesToRead } from '../../state/file-plans.js';
import { type Chooser, usePage } from '../context.js';
import { Button, type Choice, SelectField } from '../parts/fields.js';

/** Where there are more unused columns than these, they are shown on request. */
const UNUSED_IN_VIEW = 4;
const OWN_PREFIX = 'my_';

/** The name of a column that is kept as it is: one that a formula can use, and that no variable has. */
function ownName(key: string): string {
  return OWN_PREFIX + (key.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join('_');
}

function UnitField({ card: { use, unit }, chooser }: { card: Card; chooser: Chooser }): JSX.Element {
  const setting = { option: 'units', subject: use?.value } as const;
  const value = String(chosenFor(chooser.chosen, setting) ?? '');
  const isGuess = unit?.basis === 'inferred' || unit?.basis === 'assumed';
  const found = unit && value === '' ? `${unit.value}${isGuess ? ` (${unit.basis})` : ''}` : 'Find out from the file';
  const given: Choice[] = value === '' ? [] : [[value, value]];
  return (
    <SelectField
      label={labelOf(setting)}
      isLabelHidden
      awaitsEnter
      value={value}
      choices={[...new Map([['', found], ...unitChoices(use?.value ?? ''), ...given])]}
      remark={isGuess && unit.evidence ? describeBasis(unit) : undefined}
      onChange={(chosen) => chooser.choose({ ...setting, value: chosen || undefined })}
    />
  );
}

function ColumnCard({ card, chooser, onTouch }: { card: Card; chooser: Chooser; onTouch: () => void }): JSX.Element {
  const [{ inputs }, { key, header, use }] = [usePage(), card];
  const [name, own] = [use?.value ?? '', ownName(key)];
  if (FIXED_USES.has(name)) {
    return (
      <li>
        <code>{header || key}</code>
        <span class="quiet">{FIXED_USES.get(name)}</span>
      </li>
    );
  }
  const names = [...VARIABLE_NAMES, ...ROLE_LABELS.keys(), ...(use && name !== own ? [name] : [])];
  const choices: Choice[] = [...new Set(names)].map((one) => [one, variableLabel(one)]);
  const readAs = (wanted: string): void => {
    onTouch();
    chooser.choose(...changesToRead(card, wanted, name === own));
  };
  return (
    <li class={use ? undefined : 'unused'}>
      <code>{header || key}</code>
      <SelectField
        label={`Variable in the column ${key}`}
        isLabelHidden
        awaitsEnter
        value={name}
        choices={[['', inputs.read ? 'Not used' : 'Not read yet'], ...choices, [own, 'Keep as it is']]}
        remark={name === own ? `Its name is ${own}.` : use?.evidence && describeBasis(use)}
        onChange={readAs}
      />
      {isVariable(name) && <UnitField card={card} chooser={chooser} />}
    </li>
  );
}

/** A card for each column of a file. A card keeps its place whatever is chosen, and so it keeps the focus. */
export function Columns({ cards, chooser }: { cards: readonly Card[]; chooser: Chooser }): JSX.Element {
  const [isWhole, setWhole] = useState(false);
  const [touched, setTouched] = useState<readonly string[]>([]);
  const unused = cards.filter(({ key, use }) => !use && !touched.includes(key));
  const hidden = isWhole || unused.length <= UNUSED_IN_VIEW || !cards.some(({ unit }) => unit) ? [] : unused;
  // Choosing for a column that is in view never hides it.
  const touch = ({ key }: Card): void => (hidden.length > 0 ? setTouched([...touched, key]) : setWhole(true));
  return (
    <>
      <ul class="columns">
        {cards.map(
          (card, at) =>
            hidden.includes(card) || <ColumnCard key={at} card={card} chooser={chooser} onTouch={() => touch(card)} />,
        )}
      </ul>
      {hidden.length > 0 && (
        <Button look="link" onClick={() => setWhole(true)}>
          Show {counted(hidden.length, 'column')} not used
        </Button>
      )}
    </>
  );
}
