import type { Command } from 'commander';
import { DOWNLOAD_OPTIONS } from '../common/options/fetching.js';
import type { DownloadOptions } from '../node/download/downloader.js';
import { addFlags } from './flags.js';

let given: DownloadOptions = {};

/** Lets a command's downloads be steered. Like --debug, these flags go with data files and with experiments. */
export function addDownloadFlags(command: Command): Command {
  return addFlags(command, DOWNLOAD_OPTIONS, 'Downloads:').hook('preAction', () => {
    const { cache, refresh, address, requestTimeout } = command.opts<DownloadOptions>();
    given = { cache, refresh, address, requestTimeout };
  });
}

export const givenDownloadFlags = (): DownloadOptions => given;
