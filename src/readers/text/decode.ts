import type { Diagnostic, Notify } from '../../common/diagnostics/diagnostic.js';
import { info } from '../../common/diagnostics/diagnostic.js';
import { say, use } from '../../common/diagnostics/phrase.js';
import type { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { notData, refusal } from '../messages.js';
import { type ByteSource, bytesSource, CHUNK_BYTES, joined, type TextSource } from '../source.js';
import { guessEncoding } from './code-pages.js';

type Decoder = (bytes: Uint8Array) => string;

const [LINE_FEED, RETURN] = [10, 13];

export interface DecodeOptions {
  readonly encoding?: string;
  readonly notify?: Notify;
}

function guessed(name: string, encoding: string): Diagnostic {
  const cause = encoding === 'utf-8' ? 'has some damaged characters' : 'is not UTF-8';
  const text = say`${name} ${cause}, and was read as ${encoding}; ${use('encoding')} sets another.`;
  return info('encoding-guessed', text, { values: { encoding } });
}

function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 200);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.min(even, odd) > 0 || Math.max(even, odd) < start.length / 3) return undefined;
  return odd > 0 ? 'utf-16le' : 'utf-16be';
}

/** Some programs pad lines of text with NUL bytes, so those alone do not make a file binary. */
function isBinary(start: Uint8Array): boolean {
  const isControl = (byte: number): boolean => (byte > 0 && byte < 9) || (byte > 13 && byte < 32 && byte !== 26);
  return start.includes(0) && (start[0] === 0 || start.some(isControl));
}

async function decoderFor(encoding: string): Promise<Decoder> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return (bytes) => iconv.decode(bytes, encoding);
  throw refusal(
    'no-such-encoding',
    `there is no encoding "${encoding}". Give one such as utf-8, windows-1250 or shift_jis.`,
  );
}

/** The source's bytes in pieces that end with a line, so that no character is cut in two. Each overwrites the last. */
function* wholeLines(source: ByteSource): Iterable<Uint8Array> {
  let held: Uint8Array = new Uint8Array(2 * CHUNK_BYTES);
  let size = 0;
  for (const chunk of source.chunks(new Uint8Array(CHUNK_BYTES))) {
    if (size + chunk.length > held.length) held = joined([held, new Uint8Array(size + chunk.length)]);
    held.set(chunk, size);
    size += chunk.length;
    if (size < CHUNK_BYTES) continue;
    // A return at the very end may have its line feed in the next chunk.
    const end = held.lastIndexOf(LINE_FEED, size - 1) + 1 || held.lastIndexOf(RETURN, size - 2) + 1;
    if (end > 0) {
      yield held.subarray(0, end);
      held.copyWithin(0, end, size);
      size -= end;
    }
    if (size > LIMITS.lineCharacters) throw lineTooLong(source.name);
  }
  if (size > 0) yield held.subarray(0, size);
}

export function lineTooLong(place: string): InputError {
  return refusal(
    'past-limit',
    `${place} has a line past the limit of ${LIMITS.lineCharacters} characters. Is it a table of text?`,
  );
}

function asUtf8(source: ByteSource, encoding: string): ByteSource {
  function* chunks(): Iterable<Uint8Array> {
    const decoder = new TextDecoder(encoding);
    for (const chunk of source.chunks()) yield new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
  }
  return { name: source.name, chunks };
}

/** Text with \n line ends, from bytes in any usual encoding. One that had to be guessed is announced. */
export function decoded(source: ByteSource, { encoding, notify }: DecodeOptions = {}): TextSource {
  const { name } = source;
  async function* chunks(): AsyncIterable<string> {
    const [first = new Uint8Array()] = source.chunks();
    const wide = utf16Of(first);
    const isMarked = wide !== undefined || (first[0] === 0xef && first[1] === 0xbb);
    if (!wide && isBinary(first.subarray(0, 1000))) {
      throw notData('not-text', `${name} is not a text file or a workbook. Save it as CSV or .xlsx.`);
    }
    const strict = new TextDecoder('utf-8', { fatal: true });
    let legacy = encoding && !isMarked ? await decoderFor(encoding) : undefined;
    for (const bytes of wholeLines(wide ? asUtf8(source, wide) : source)) {
      let text: string;
      try {
        text = legacy ? legacy(bytes) : strict.decode(bytes);
      } catch {
        const guess = await guessEncoding(bytes);
        notify?.(guessed(name, guess));
        legacy = await decoderFor(guess);
        text = legacy(bytes);
      }
      if (text.includes('\0')) text = text.replaceAll('\0', ' ');
      if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
      yield text.endsWith('\n') ? text : `${text}\n`;
    }
  }
  return { name, chunks };
}

export async function wholeText(source: TextSource): Promise<string> {
  let text = '';
  for await (const chunk of source.chunks()) text += chunk;
  return text;
}

export function decodeText(bytes: Uint8Array, name: string): Promise<string> {
  return wholeText(decoded(bytesSource(name, bytes)));
}

/** A text whose lines may be of any length, as those of JSON are. */
export async function decodeWhole(
  bytes: Uint8Array,
  name: string,
  { encoding, notify }: DecodeOptions,
): Promise<string> {
  try {
    if (!encoding) return new TextDecoder(utf16Of(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Not Unicode, then.
  }
  const page = encoding ?? (await guessEncoding(bytes.subarray(0, CHUNK_BYTES)));
  if (!encoding) notify?.(guessed(name, page));
  return (await decoderFor(page))(bytes);
}

/** The first characters of a file, well enough to tell its kind. */
export function openingOf(source: ByteSource): string {
  const [first = new Uint8Array()] = source.chunks();
  return new TextDecoder(utf16Of(first)).decode(first.subarray(0, 1000));
}
