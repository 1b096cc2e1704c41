import cliProgress from 'cli-progress';
import type { Diagnostic } from '../common/diagnostics/diagnostic.js';
import { counted } from '../common/wording.js';
import { CachingDownloader, type DownloadProgress } from '../node/download/downloader.js';
import { commandInputs } from '../node/input-files.js';
import { createNodePlatform } from '../node/platform.js';
import type { Network } from '../sources/downloader.js';
import type { Platform } from '../workflows/platform.js';
import { givenDownloadFlags } from './download-flags.js';
import { note } from './output.js';

/** A log gets a line now and then in place of a bar. */
const LOG_MILLISECONDS = 15_000;

let bar: cliProgress.SingleBar | undefined;
let logged = Number.NEGATIVE_INFINITY;

function hideBar(): void {
  bar?.stop();
  bar = undefined;
}

function onDownload({ service, done, total }: DownloadProgress): void {
  const words = `${service}: ${done} of ${counted(total, 'station')} downloaded`;
  if (done === total) hideBar();
  else if (process.stderr.isTTY) {
    if (!bar) {
      bar = new cliProgress.SingleBar({ format: '{bar} {words}', barsize: 12, clearOnComplete: true, linewrap: true });
      bar.start(total, done, { words });
    }
    bar.update(done, { words });
  } else if (done === 0 || performance.now() - logged > LOG_MILLISECONDS) {
    logged = performance.now();
    note(done === 0 ? `Getting ${counted(total, 'station')} from ${service}.` : `${words}.`);
  }
}

function onNote(_: string, diagnostic: Diagnostic): void {
  hideBar();
  note(diagnostic);
}

/** The platform of the command. Its downloads follow the flags, and show their progress. */
export const nodePlatform: Platform & Network = {
  ...createNodePlatform(commandInputs),
  openDownloader: (service) => new CachingDownloader(service, { ...givenDownloadFlags(), onDownload, onNote }),
};
