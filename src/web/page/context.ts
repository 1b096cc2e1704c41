import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { OptionName } from '../../common/options/table.js';
import type { ModelInfo } from '../../workflows/models.js';
import type { Change, Choices } from '../state/choices.js';
import { cardsOf } from '../state/file-plans.js';
import type { Inputs } from '../state/inputs.js';
import type { Action, HeldFile, State } from '../state/state.js';
import { PROVIDER_SWITCHES, type Step, type Steps } from '../state/steps.js';

/** The state, what follows from it, and the ways to change it. */
export interface Page {
  readonly state: State;
  readonly inputs: Inputs;
  readonly steps: Steps;
  readonly models: readonly ModelInfo[];
  dispatch(action: Action): void;
  /** Copies the user's files, and adds them. */
  addFiles(files: Promise<File[]> | File[], role: HeldFile['role'], origin?: HeldFile['origin']): void;
}

export const PageContext = createContext({} as Page);
export const usePage = (): Page => useContext(PageContext);

/** Whose choices a control shows and changes. */
export interface Chooser {
  readonly chosen: Choices;
  /** The switches that are on unless the user turns them off. */
  readonly onByDefault?: readonly OptionName[];
  /** The columns that an option may name, each with its label. */
  readonly columns?: readonly (readonly [key: string, label: string])[];
  choose(...changes: Change[]): void;
}

export function stepChooser({ dispatch }: Page, { chosen, call }: Pick<Step, 'chosen' | 'call'>): Chooser {
  return {
    chosen,
    onByDefault: call.name === 'fillGaps' ? PROVIDER_SWITCHES : [],
    choose: (...changes) => dispatch({ type: 'chooseForStep', step: call.name, changes }),
  };
}

/** The choices that are for all the files together. */
export function dataChooser(page: Page): Chooser {
  return stepChooser(page, { chosen: page.state.choices.preview ?? {}, call: page.inputs.call });
}

/** It changes all of these files, and shows the choices of the first. */
export function fileChooser({ state, inputs, dispatch }: Page, names: readonly string[]): Chooser {
  const held = state.files.find(({ file }) => file.name === names[0]);
  const cards = held ? cardsOf(inputs, held) : [];
  return {
    chosen: held?.choices ?? {},
    columns: [...new Map(cards.map(({ key, header }) => [key, key === header ? key : `${header} ${key}`.trim()]))],
    choose: (...changes) => dispatch({ type: 'chooseForFiles', names, changes }),
  };
}
