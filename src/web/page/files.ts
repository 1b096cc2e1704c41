import { fault } from '../../common/diagnostics/diagnostic.js';
import { InputError } from '../../common/errors.js';
import { listed } from '../../common/wording.js';

/** The files, their records and the results must all fit in one tab's memory. */
const MOST_BYTES = 200_000_000;

export function shownSize(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Copies of the user's files: a browser refuses to read the original again once it has been saved anew. */
export async function copiesOf(chosen: readonly File[], beside: readonly File[] = []): Promise<File[]> {
  const size = [...chosen, ...beside].reduce((sum, file) => sum + file.size, 0);
  if (size > MOST_BYTES) {
    const names = listed(chosen.map(({ name }) => name));
    throw new InputError(
      fault(
        'file-not-added',
        `${names}: ${shownSize(size)} of data is too large for a browser, where the limit is ${MOST_BYTES / 1e6} MB. The heliobench command reads files of any size, as in: heliobench run station.csv`,
      ),
    );
  }
  const copy = async (file: File): Promise<File> => {
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(
        fault('file-not-added', `${file.name} cannot be read. Close it in other programs, and add it again.`),
      );
    });
    return new File([bytes], file.name);
  };
  return Promise.all(chosen.map(copy));
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (/^(\.|~\$)/.test(entry.name)) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  // A folder is listed in batches, of which the last is empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files.sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const member of batch) files.push(...(await filesIn(member)));
  }
}

/** The files that were dropped, with those inside any folder. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const found = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [file] : [];
  });
  return (await Promise.all(found)).flat();
}

/** Long enough for a browser that first asks where to save. */
const LINK_MILLISECONDS = 600_000;

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_MILLISECONDS);
}
