import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { controlOf, ITEMS, labelOf, type Setting, tickOf } from '../../controls/labels.js';
import { typedValue, unitChoices } from '../../controls/values.js';
import { chosenFor, type Value } from '../../state/choices.js';
import type { Chooser } from '../context.js';
import { CheckField, CheckList, type Choice, SelectField, TextField } from './fields.js';

interface OptionProps extends Omit<Setting, 'value'> {
  readonly chooser: Chooser;
  readonly remark?: string;
}

/** Its value is taken when the typing ends: the message that it stands beside goes away once it is answered. */
function TypedOption(props: OptionProps & { value?: Value; set: (value?: Value) => void }): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const [isRefused, setRefused] = useState(false);
  const [control, typed] = [controlOf(props.option), typedValue(props.option, draft ?? '')];
  const take = (): void => {
    setRefused('fault' in typed);
    if (draft === undefined || 'fault' in typed) return;
    props.set(typed.value);
    setDraft(undefined);
  };
  return (
    <TextField
      label={labelOf(props)}
      example={'example' in control ? control.example : undefined}
      value={draft ?? [props.value ?? []].flat().join(', ')}
      remark={props.remark}
      fault={isRefused && 'fault' in typed ? `${typed.fault.message} This is not used.` : undefined}
      onInput={setDraft}
      onDone={take}
    />
  );
}

/** The list of an option that is chosen from one. */
function choicesOf({ option, subject = '', chooser }: OptionProps): Choice[] | undefined {
  const control = controlOf(option);
  if (option === 'columns') return [['', 'Choose…'], ...(chooser.columns ?? []), ['none', 'There is none']];
  if (option === 'units') return [['', 'Choose…'], ...unitChoices(subject)];
  if (control.kind !== 'choice') return undefined;
  const byDefault: Choice[] = control.byDefault ? [['', control.byDefault]] : [];
  return [...byDefault, ...Object.entries(control.choices)];
}

/** The control for any entry of the table of options. */
export function OptionField(props: OptionProps): JSX.Element {
  const { option, subject, chooser, remark } = props;
  const value = chosenFor(chooser.chosen, { option, subject });
  const set = (chosen?: Value): void => chooser.choose({ option, subject, value: chosen });
  if (controlOf(option).kind === 'switch') {
    const isOnByDefault = chooser.onByDefault?.includes(option) ?? false;
    return (
      <CheckField
        isOn={value === undefined ? isOnByDefault : value === tickOf(option)}
        onChange={(isOn) => set(isOn === isOnByDefault ? undefined : isOn && tickOf(option))}
      >
        {labelOf(props)}
      </CheckField>
    );
  }
  const items = ITEMS[option];
  if (items) {
    const ticked = (value ?? []) as readonly string[];
    return (
      <CheckList
        legend={labelOf(props)}
        choices={Object.entries(items)}
        ticked={ticked}
        onChange={(now) => set(now.length > 0 ? now : undefined)}
      />
    );
  }
  const choices = choicesOf(props);
  if (!choices) return <TypedOption {...props} value={value} set={set} />;
  const [[first]] = choices;
  return (
    <SelectField
      label={labelOf(props)}
      awaitsEnter
      remark={remark}
      value={String(value ?? first)}
      choices={choices}
      onChange={(chosen) => set(chosen === first ? undefined : chosen)}
    />
  );
}
