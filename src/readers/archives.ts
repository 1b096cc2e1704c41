import { InputError, messageOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { refusal } from './messages.js';
import { allBytes, type ByteSource, bytesSource, pastLimit } from './source.js';

/** Small files may pack far better than the limit on the ratio. */
const ALWAYS_ALLOWED_BYTES = 50_000_000;
/** Fed to the decompressor at a time, so that one step cannot unpack to much. */
const PACKED_STEP = 16_384;

export function startsWith(source: ByteSource, ...magic: number[]): boolean {
  for (const chunk of source.chunks()) return magic.every((byte, at) => chunk[at] === byte);
  return false;
}

export function damaged(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return refusal('damaged-file', `${name} is damaged or cut short (${messageOf(error)}). Download or save it again.`);
}

function checkUnpacked(name: string, unpacked: number, packed: number, most: number): void {
  if (unpacked > most) throw pastLimit(name, 'unpacked size', most);
  if (unpacked <= Math.max(ALWAYS_ALLOWED_BYTES, LIMITS.packingRatio * packed)) return;
  throw refusal(
    'past-limit',
    `${name} is past the limit on unpacked size, ${LIMITS.packingRatio} times its own. Unpack it yourself, if you trust it.`,
  );
}

export async function gunzipped(source: ByteSource): Promise<ByteSource> {
  const whole = source.gunzip?.(ALWAYS_ALLOWED_BYTES);
  if (whole) return { ...bytesSource(source.name, whole), beside: source.beside };
  const { Gunzip } = await import('fflate');
  function* chunks(): Iterable<Uint8Array> {
    const ready: Uint8Array[] = [];
    let [packed, unpacked] = [0, 0];
    const stream = new Gunzip((chunk) => {
      unpacked += chunk.length;
      if (chunk.length > 0) ready.push(chunk);
    });
    try {
      for (const chunk of source.chunks()) {
        for (let at = 0; at < chunk.length; at += PACKED_STEP, packed += PACKED_STEP) {
          stream.push(chunk.subarray(at, at + PACKED_STEP));
          checkUnpacked(source.name, unpacked, packed, LIMITS.fileBytes);
          yield* ready.splice(0);
        }
      }
      stream.push(new Uint8Array(), true);
    } catch (error) {
      throw damaged(source.name, error);
    }
    yield* ready;
  }
  return { name: source.name, chunks, beside: source.beside };
}

/** The files in a zip; or the zip itself where it is a workbook. Sizes are checked before anything is unpacked. */
export async function unzipped(source: ByteSource): Promise<{ workbook: Uint8Array } | { members: ByteSource[] }> {
  const { unzipSync } = await import('fflate');
  const bytes = allBytes(source, LIMITS.wholeFileBytes);
  try {
    const names: string[] = [];
    let unpacked = 0;
    const count = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      names.push(name);
      unpacked += originalSize;
      return false;
    };
    unzipSync(bytes, { filter: count });
    checkUnpacked(source.name, unpacked, bytes.length, LIMITS.unpackedBytes);
    if (names.some((name) => /^(xl\/workbook\.|content\.xml$)/.test(name))) return { workbook: bytes };
    // Other documents hold no data.
    if (names.includes('[Content_Types].xml')) return { members: [bytesSource(source.name, Uint8Array.of(0))] };
    const files = unzipSync(bytes, { filter: ({ name }) => !/(^|\/)(__MACOSX|\.)|\/$/.test(name) });
    return { members: Object.entries(files).map(([name, content]) => bytesSource(`${source.name}/${name}`, content)) };
  } catch (error) {
    throw damaged(source.name, error);
  }
}
