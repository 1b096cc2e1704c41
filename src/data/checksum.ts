/** A 53-bit number that tells damaged bytes from whole ones. It is quick, and no defence against forgery. */
export function checksum(bytes: Uint8Array, seed: number = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let low = seed ^ bytes.length;
  let high = (seed / 2 ** 32) | 0;
  for (let at = 0; at < bytes.length; ) {
    const isWord = at + 4 <= bytes.length;
    const word = isWord ? view.getInt32(at, true) : bytes[at];
    at += isWord ? 4 : 1;
    // A product moves a change only to higher bits, and the shift brings it down again.
    low = Math.imul(low ^ word, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
