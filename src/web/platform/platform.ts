import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import { VERSION } from '../../common/version.js';
import type { Toolbox } from '../../engine/toolbox.js';
import { Registry } from '../../models/registry.js';
import { joined } from '../../readers/source.js';
import type { Platform } from '../../workflows/platform.js';
import { type FileMap, memoryFileSystem, memoryFolder, partsOf } from './memory-files.js';

/** What a platform in memory cannot do by itself. */
export type Host = Pick<Platform, 'cores' | 'openExecutor' | 'renderPng'>;

function hash(values: Iterable<string | ArrayBufferView>): string {
  const state = sha256.create();
  for (const value of values)
    state.update(typeof value === 'string' ? value : new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  return bytesToHex(state.digest());
}

async function loadToolbox(plugins: readonly string[] = []): Promise<Toolbox> {
  if (plugins.length > 0)
    throw new InputError(fault('plugins-unavailable', 'a browser cannot load plugins. Use the heliobench command.'));
  // No task outlasts the page, so the version is enough to name the code.
  return { registry: new Registry(), files: [], codeOf: () => VERSION };
}

/** The platform in a browser. It reads from `files` and writes to them, and touches no disk and no network. */
export function memoryPlatform(files: FileMap, host: Host): Platform {
  return {
    ...memoryFileSystem(files),
    ...host,
    runtime: 'browser',
    hash,
    loadToolbox,
    writeFile: (path, content) => files.set(path, joined(partsOf(content))),
    checkResultsFolder: () => {},
    openResultsFolder: (path) => memoryFolder(files, path),
  };
}
