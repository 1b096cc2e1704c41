import { bytesSource } from '../../src/readers/source.js';
import { loadData } from '../../src/workflows/load-data.js';
import { tidyCsv } from '../../src/writers/tidy.js';
import { parseCsv } from './command.js';

/** Reads made-up files, given as one content or as { name: content }, into tidy rows and notes. */
export async function read(content, source = {}) {
  const files = typeof content === 'string' || content instanceof Uint8Array ? { 'a.csv': content } : content;
  const fileSystem = { findFiles: async (name) => [bytesSource(name, Buffer.from(files[name]))] };
  return tidied(await loadData(fileSystem, { files: Object.keys(files), ...source }, { anyLatitude: true }));
}

function tidied(loaded) {
  const text = [...tidyCsv(loaded.dataset)].join('');
  const rows = parseCsv(text);
  const column = (name) => rows.map((row) => (row[name] === '' ? null : Number(row[name])));
  return { ...loaded, text, rows, column, said: loaded.notes.join('\n'), station: loaded.dataset[0].station };
}
