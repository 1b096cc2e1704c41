/** The value that sorting would put at `rank`, by Hoare's selection. It reorders the values, which hold no NaN. */
export function selectInPlace(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const kept = values[left];
      values[left++] = values[right];
      values[right--] = kept;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

let scratch = new Float64Array(1024);

/** NaN for no values. */
export function median(values: readonly number[]): number {
  const { length } = values;
  if (length === 0) return Number.NaN;
  if (scratch.length < length) scratch = new Float64Array(2 * length);
  for (let at = 0; at < length; at++) scratch[at] = values[at];
  const upper = selectInPlace(scratch.subarray(0, length), length >> 1);
  if (length % 2 === 1) return upper;
  let lower = scratch[0];
  for (let at = 1; at < length >> 1; at++) lower = Math.max(lower, scratch[at]);
  return (lower + upper) / 2;
}
