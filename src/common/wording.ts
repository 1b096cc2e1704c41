import { closest, distance } from 'fastest-levenshtein';

/** The remedy for a name that is not among the valid ones: the nearest of them, or else the choices. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'Remove it.';
  const typed = name.toLowerCase();
  const lowered = valid.map((candidate) => candidate.toLowerCase());
  const begun = typed.length >= 3 ? lowered.find((candidate) => candidate.includes(typed)) : undefined;
  const nearest = closest(typed, lowered);
  const isNear = distance(typed, nearest) <= Math.max(2, typed.length / 3);
  const choice = isNear ? nearest : begun;
  if (choice !== undefined) return `Did you mean "${valid[lowered.indexOf(choice)]}"?`;
  return `The nearest is "${valid[lowered.indexOf(nearest)]}"; the choices are ${listed(valid, 15)}.`;
}

/** `a, b and c`, cut after `most` items. */
export function listed(items: readonly (string | number)[], most: number = 8): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${items.length - most} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** `1 row`, `12,000 rows`. */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  // Not toLocaleString: loading the locale data costs more than a small run's fits.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

/** Text from a user's file, made safe for a terminal: it cannot move the cursor or start a new line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** A user's name as part of a file name. It cannot leave its folder, and is valid on every system. */
export function slug(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const stem = plain
    .replace(/[^\w]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '');
  // Windows keeps these names for devices, with any extension.
  return /^(con|prn|aux|nul|(com|lpt)\d)$/i.test(stem) ? `${stem}_` : stem || 'unnamed';
}

/** A number for display; a dash where there is none. */
export function rounded(value: number | null | undefined, decimals: number): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '–';
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}
