import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { ROOT } from './needs.js';

export const COMMAND = join(ROOT, 'dist/cli/main.js');

const folders = [];

/** setup.ts calls it after each test file. */
export function removeScratch() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** A new folder holding these files, removed when the test file ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'heliobench-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts a program; `done` gives its exit status and output. */
export function start(program, args, { cwd = scratch(), env = {} } = {}) {
  // Node would read these certificates at each start, and the command reaches only loopback here.
  const inherited = { ...process.env, ...(program === process.execPath && { NODE_EXTRA_CA_CERTS: undefined }) };
  const child = spawn(program, args, { cwd, env: { ...inherited, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return { child, output, done };
}

/** Runs the built command to its end. */
export async function heliobench(args, options) {
  const result = await start(process.execPath, [COMMAND, ...args], options).done;
  // A phrase that was put into a plain template string.
  expect(result.stderr).not.toContain('[object Object]');
  return result;
}

export const parseCsv = (text) => parse(text, { columns: true });
export const readCsv = (...path) => parseCsv(readFileSync(join(...path), 'utf8'));
