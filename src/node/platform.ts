import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { notifier } from '../common/diagnostics/diagnostic.js';
import type { Executor } from '../engine/task.js';
import type { Toolbox } from '../engine/toolbox.js';
import type { ByteSource } from '../readers/source.js';
import type { ExecutorRequest, Platform } from '../workflows/platform.js';
import { sha256 } from './code-hash.js';
import { checkOutFolder, DiskFolder } from './disk-folder.js';
import { firstBytes, readBytes, writeWhole } from './files.js';
import { commandInputs, InputFiles } from './input-files.js';
import { localFiles } from './local-files.js';
import { loadToolbox } from './plugins.js';
import { localExecutor } from './threads/local-executor.js';

const REDIS_WAIT_SECONDS = 120;

async function openExecutor(toolbox: Toolbox, request: ExecutorRequest): Promise<Executor> {
  const { redis: url, redisWait: patience = REDIS_WAIT_SECONDS } = request;
  const notify = notifier(request.onNote);
  if (url === undefined) return localExecutor(toolbox, request, notify);
  const { RedisExecutor } = await import('./redis/executor.js');
  return RedisExecutor.open({ url, patience, notify });
}

async function renderPng(svg: string, width: number): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  return new Resvg(svg, { fitTo: { mode: 'width', value: width } }).render().asPng();
}

/** The source, noted as an input with any file that is read beside it. */
function noted(source: ByteSource, baseDir: string, inputs: InputFiles): ByteSource {
  inputs.add(resolve(baseDir, source.name));
  const { beside } = source;
  return { ...source, beside: beside && ((pattern) => beside(pattern).map((one) => noted(one, baseDir, inputs))) };
}

/** The disk, threads, Redis and plugins, for one verb. It replaces no file that it has read. */
export function createNodePlatform(inputs: InputFiles = new InputFiles()): Platform {
  return {
    runtime: process.versions.node,
    cores: availableParallelism(),
    hash: sha256,
    findFiles: async (pattern, baseDir) =>
      (await localFiles(pattern, baseDir)).map((source) => noted(source, baseDir, inputs)),
    readFile(path, mostBytes) {
      inputs.add(resolve(path));
      return readBytes(path, mostBytes);
    },
    peek: firstBytes,
    exists: existsSync,
    joinPath: join,
    folderOf: dirname,
    writeFile(path, content) {
      inputs.refuseToReplace(path);
      writeWhole(path, content);
    },
    checkResultsFolder: checkOutFolder,
    openResultsFolder: (path, notify) => new DiskFolder(path, inputs, notify),
    async loadToolbox(plugins, baseDir) {
      const toolbox = await loadToolbox(plugins, baseDir);
      for (const file of toolbox.files) inputs.add(file);
      return toolbox;
    },
    openExecutor,
    renderPng,
  };
}

/** For a process that carries out one verb, or that writes no file that it has read. */
export const nodePlatform: Platform = createNodePlatform(commandInputs);
