import type { Content, Hash } from '../common/content.js';
import type { Notify, OnNote } from '../common/diagnostics/diagnostic.js';
import type { Executor } from '../engine/task.js';
import type { Toolbox } from '../engine/toolbox.js';
import type { FileSystem } from '../readers/file-system.js';
import type { ResultsFolder } from '../results/results-folder.js';

export interface RemoteOptions {
  /** The URL of a Redis through which `heliobench worker` processes do the tasks. */
  readonly redis?: string;
  /** Seconds to wait for a Redis that went away, or for a worker. The default is 120. */
  readonly redisWait?: number;
}

/** What a platform is told, so that it can choose where tasks run. */
export interface ExecutorRequest extends RemoteOptions {
  readonly workers: number;
  /** A rough guess of all the work. */
  readonly seconds: number;
  readonly isOneTask: boolean;
  /** Whether any task has a time limit, which only another thread can be held to. */
  readonly hasTimeouts: boolean;
  readonly onNote?: OnNote;
}

/** All that a workflow needs of the machine that it runs on. */
export interface Platform extends FileSystem {
  /** The version of Node.js, or the name of another runtime, for run.json. */
  readonly runtime: string;
  readonly cores: number;
  readonly hash: Hash;
  /** The built-in models, and those of these plugins. */
  loadToolbox(plugins?: readonly string[], baseDir?: string): Promise<Toolbox>;
  openExecutor(toolbox: Toolbox, request: ExecutorRequest): Promise<Executor>;
  /** Replaces a file, which is never seen half-written. Throws InputError for one that this platform has read. */
  writeFile(path: string, content: Content): void;
  /** The first bytes of a file that may be about to be replaced. It does not count as read. */
  peek?(path: string, bytes: number): Uint8Array;
  /** Throws InputError for a place that holds anything but results. */
  checkResultsFolder(path: string): void;
  /** `notify` is told of edited files, which are kept under other names. */
  openResultsFolder(path: string, notify?: Notify): ResultsFolder;
  /** Draws an SVG figure as PNG, so many pixels wide. */
  renderPng(svg: string, width: number): Promise<Uint8Array>;
}
