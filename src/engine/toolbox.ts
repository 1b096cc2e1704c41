import type { Score } from '../evaluation/scores.js';
import type { Registry } from '../models/registry.js';

/** The models that a process can run, and where their code came from. */
export interface Toolbox {
  readonly registry: Registry;
  /** The plugins' files, which other threads load too. */
  readonly files: readonly string[];
  /** The ids of the plugins' models that state no `version`. They may depend on anything, so their tasks are never reused. */
  readonly unversioned?: ReadonlySet<string>;
  /** The scores that the plugins add. */
  readonly scores?: readonly Score[];
  /** A hash of all the code behind a model. */
  codeOf(id: string): string;
}
