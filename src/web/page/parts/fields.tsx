import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';

interface Labelled {
  readonly label: string;
  /** The label is then for screen readers alone, as in a table whose header says the same. */
  readonly isLabelHidden?: boolean;
  /** Stands under the field, unless there is a fault. */
  readonly remark?: string;
  readonly fault?: string;
}

function Field(props: Labelled & { id: string; children: ComponentChildren }): JSX.Element {
  const { id, fault, remark } = props;
  return (
    <div class="field">
      <label for={id} class={props.isLabelHidden ? 'hidden' : undefined}>
        {props.label}
      </label>
      {props.children}
      <small id={`${id}-remark`} class={fault ? 'fault' : 'quiet'}>
        {fault ?? remark}
      </small>
    </div>
  );
}

interface TextProps extends Labelled {
  readonly value: string;
  readonly example?: string;
  /** Shown in the field, after the text. */
  readonly unit?: string;
  readonly isRequired?: boolean;
  readonly onInput: (text: string) => void;
  /** Called on Enter, and when the field is left. */
  readonly onDone?: (text: string) => void;
}

export function TextField(props: TextProps): JSX.Element {
  const id = useId();
  const { value, example, unit, fault, isRequired, onInput, onDone } = props;
  return (
    <Field {...props} id={id}>
      <span class="with-unit" data-unit={unit}>
        <input
          id={id}
          type="text"
          value={value}
          placeholder={example && `e.g. ${example}`}
          required={isRequired}
          autocomplete="off"
          spellcheck={false}
          aria-invalid={Boolean(fault)}
          aria-describedby={`${id}-remark`}
          onInput={({ currentTarget }) => onInput(currentTarget.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && onDone?.(currentTarget.value)}
          onBlur={({ currentTarget }) => onDone?.(currentTarget.value)}
        />
      </span>
    </Field>
  );
}

export type Choice = readonly [value: string, label: string];

interface SelectProps extends Labelled {
  readonly value: string;
  readonly choices: readonly Choice[];
  /** For a choice that has consequences: one that keys pass over counts only on Enter, or when the list is left. */
  readonly awaitsEnter?: boolean;
  readonly onChange: (value: string) => void;
}

export function SelectField(props: SelectProps): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const isKeyDown = useRef(false);
  const take = (value: string): void => {
    setDraft(undefined);
    if (value !== props.value) props.onChange(value);
  };
  const onKey = ({ key, currentTarget }: JSX.TargetedKeyboardEvent<HTMLSelectElement>): void => {
    if (key === 'Escape') setDraft(undefined);
    else if (key === 'Enter') take(currentTarget.value);
    else {
      // A closed list changes while the key is being handled, and an open one later.
      isKeyDown.current = true;
      setTimeout(() => Object.assign(isKeyDown, { current: false }));
    }
  };
  return (
    <Field {...props} id={id} remark={draft === undefined ? props.remark : 'Press Enter to use it.'}>
      <select
        id={id}
        value={draft ?? props.value}
        aria-describedby={`${id}-remark`}
        onKeyDown={onKey}
        onKeyPress={(event) => event.key !== 'Enter' && onKey(event)}
        onChange={({ currentTarget: { value } }) => (props.awaitsEnter && isKeyDown.current ? setDraft : take)(value)}
        onBlur={() => draft !== undefined && take(draft)}
      >
        {props.choices.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function CheckField(props: {
  children: ComponentChildren;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={props.isOn} onChange={(event) => props.onChange(event.currentTarget.checked)} />
      <span>{props.children}</span>
    </label>
  );
}

export function CheckList(props: {
  legend: string;
  choices: readonly Choice[];
  ticked: readonly string[];
  onChange: (ticked: string[]) => void;
}): JSX.Element {
  const { choices, ticked } = props;
  const toggle = (changed: string, isOn: boolean): void =>
    props.onChange(
      choices.map(([value]) => value).filter((value) => (value === changed ? isOn : ticked.includes(value))),
    );
  return (
    <fieldset class="ticks">
      <legend>{props.legend}</legend>
      {choices.map(([value, label]) => (
        <CheckField key={value} isOn={ticked.includes(value)} onChange={(isOn) => toggle(value, isOn)}>
          {label}
        </CheckField>
      ))}
    </fieldset>
  );
}

export function Button(props: {
  children: ComponentChildren;
  look?: 'button' | 'button primary' | 'link';
  /** For screen readers, where the words alone do not tell what it acts on. */
  label?: string;
  onClick: () => void;
}): JSX.Element {
  return (
    <button type="button" class={props.look ?? 'button'} aria-label={props.label} onClick={props.onClick}>
      {props.children}
    </button>
  );
}

/** A real file input, drawn as a button. */
export function FileButton(props: {
  label: string;
  isPrimary?: boolean;
  isMultiple?: boolean;
  onFiles: (files: File[]) => void;
}): JSX.Element {
  const take = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    // So that the same file can be chosen again, once it has been corrected.
    input.value = '';
    if (files.length > 0) props.onFiles(files);
  };
  return (
    <label class="file">
      <input type="file" multiple={props.isMultiple} onChange={({ currentTarget }) => take(currentTarget)} />
      <span class={props.isPrimary ? 'button primary' : 'button'}>{props.label}</span>
    </label>
  );
}
