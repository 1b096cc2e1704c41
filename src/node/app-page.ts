import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fault } from '../common/diagnostics/diagnostic.js';
import { say, use } from '../common/diagnostics/phrase.js';
import { InputError } from '../common/errors.js';
import { BUILT } from './code-hash.js';
import { readBytes, writeWhole } from './files.js';

const NAME = 'heliobench.html';
/** Near the top of the page of every release. */
const MARK = '<meta name="generator" content="heliobench';
const MOST_PAGE_BYTES = 50_000_000;

function isReplaceable(path: string): boolean {
  if (statSync(path).size > MOST_PAGE_BYTES) return false;
  const top = new TextDecoder().decode(readBytes(path, MOST_PAGE_BYTES).subarray(0, 500));
  return top === '' || top.includes(MARK);
}

/** Copies the built page to a file or into a folder. It replaces no file but an earlier copy. */
export function writeAppPage(out: string): { path: string; url: string } {
  const isFolder = /[/\\]$/.test(out) || (existsSync(out) && statSync(out).isDirectory());
  const path = isFolder ? join(out, NAME) : out;
  if (existsSync(path) && !isReplaceable(path)) {
    const text = say`${path} exists, and is not the heliobench page. Choose another ${use('out')}.`;
    throw new InputError(fault('file-exists', text, { place: { file: path } }));
  }
  writeWhole(path, readFileSync(new URL(NAME, BUILT)));
  return { path, url: pathToFileURL(path).href };
}
