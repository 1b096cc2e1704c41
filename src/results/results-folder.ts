import type { Content } from '../common/content.js';
import type { TaskFiles } from '../engine/store.js';

/** A results folder that is open for writing. Files are drafted out of sight, and appear together on `publish`. */
export interface ResultsFolder {
  readonly path: string;
  /** Where finished tasks are kept; emptied first if `fresh`. */
  taskFiles(fresh: boolean): TaskFiles;
  /** Adds to the draft of a file. The caller may use the bytes again afterwards. */
  append(name: string, content: Content): void;
  /**
   * Puts all the drafts in place, or none, and removes what they outdate: the last report, and with a new run.json the
   * whole last run. The user's own files stay, and edited ones are kept under other names.
   */
  publish(): void;
  close(): void;
}
