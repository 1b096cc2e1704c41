// Text as bytes, with no string for each number. A large run writes many millions of them.

/** The longest text of a number, such as -2.2250738585072014e-308, has 24 characters. */
export const MOST_NUMBER_BYTES = 32;

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Veltkamp's constant, 2²⁷ + 1, cuts a number into halves whose products are exact. */
const SPLITTER = 134_217_729;
const UPPER_HALVES = POWERS_OF_TEN.map((power) => SPLITTER * power - (SPLITTER * power - power));
/** A decision that is closer than this, in units of the 17th digit, is left to the runtime. */
const TOO_CLOSE = 1e-4;
const [ZERO, POINT] = [48, 46];
/** The four digits of each number below 10,000, as one little-endian word. */
const QUADS = Uint32Array.from({ length: 10_000 }, (_, value) =>
  [1000, 100, 10, 1].reduce((word, unit, at) => word + ((ZERO + (Math.floor(value / unit) % 10)) << (8 * at)), 0),
);

const ENCODER = new TextEncoder();
const bits = new DataView(new ArrayBuffer(8));

/** A buffer that is filled from its start. The caller makes room first, with `reserve`. */
export class ByteWriter {
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Empties it, and makes room for so many bytes. */
  reserve(size: number): void {
    this.length = 0;
    // Copies go in whole words, which may reach past the end.
    if (this.bytes.length >= size + 8) return;
    this.bytes = new Uint8Array(Math.ceil(1.25 * size) + 8);
    this.view = new DataView(this.bytes.buffer);
  }

  /** What it holds, until the next `reserve`. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  text(text: string): void {
    this.length += ENCODER.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  /** Appends a stretch of another writer. */
  copy({ view: source }: ByteWriter, start: number, end: number): void {
    const { view, length } = this;
    for (let at = 0; at < end - start; at += 4) view.setUint32(length + at, source.getUint32(start + at, true), true);
    this.length += end - start;
  }

  /** The characters of `String(value)`: the fewest digits that read back as the same number. Nothing where it is not finite. */
  number(value: number): void {
    if (value >= 1 && value < 1e8 && this.shortestDigits(value)) return;
    const text = Number.isFinite(value) ? String(value) : '';
    for (let at = 0; at < text.length; at++) this.bytes[this.length++] = text.charCodeAt(at);
  }

  /** Scales the value to 17 digits exactly (Dekker 1971), and rounds to 15 or 16 where that stays within its own gap. */
  private shortestDigits(value: number): boolean {
    let whole = 1;
    while (value >= POWERS_OF_TEN[whole]) whole++;
    const scale = POWERS_OF_TEN[17 - whole];
    const scaleHigh = UPPER_HALVES[17 - whole];
    const scaled = value * scale;
    const high = SPLITTER * value - (SPLITTER * value - value);
    const low = value - high;
    const error = high * scaleHigh - scaled + high * (scale - scaleHigh) + low * scaleHigh + low * (scale - scaleHigh);
    let upper = Math.floor(scaled / 1e8);
    // The product is exact, since 1e8 is 2⁸ times an odd number of 19 bits, and `upper` has 30.
    const rest = scaled - upper * 1e8 + error;
    bits.setFloat64(0, value);
    bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
    bits.setUint32(4, 0);
    const halfGap = (bits.getFloat64(0) * scale) / 2 ** 53;
    let lower = 0;
    for (let unit = 100; ; unit /= 10) {
      lower = Math.floor(rest / unit + 0.5) * unit;
      const distance = Math.abs(rest - lower);
      if (Math.abs(distance - halfGap) < TOO_CLOSE || Math.abs(distance - unit / 2) < TOO_CLOSE) return false;
      if (distance < halfGap || unit === 1) break;
    }
    const carry = Math.floor(lower / 1e8);
    upper += carry;
    if (upper < 1e8 || upper >= 1e9) return false;
    this.digits(upper | 0, (lower - carry * 1e8) | 0, whole);
    return true;
  }

  /** Nine digits and eight more, with a point after the first `whole` of them, and no zeros at the end. */
  private digits(upper: number, lower: number, whole: number): void {
    const { bytes, view, length: start } = this;
    const first = (upper / 1e8) | 0;
    const middle = upper - first * 1e8;
    bytes[start + 1] = ZERO + first;
    view.setUint32(start + 2, QUADS[(middle / 1e4) | 0], true);
    view.setUint32(start + 6, QUADS[middle % 1e4], true);
    view.setUint32(start + 10, QUADS[(lower / 1e4) | 0], true);
    view.setUint32(start + 14, QUADS[lower % 1e4], true);
    for (let at = start; at < start + whole; at++) bytes[at] = bytes[at + 1];
    bytes[start + whole] = POINT;
    let end = start + 18;
    while (bytes[end - 1] === ZERO) end--;
    this.length = bytes[end - 1] === POINT ? end - 1 : end;
  }
}
