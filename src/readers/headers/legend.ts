const MISSING =
  /missing|no[ _-]?data|not (available|measured|recorded)|fill[ _]?value|faltante|sin datos?|sem dados?|manquant|fehl(wert|end)|欠測|缺测|결측/i;
/** A small positive number is more likely a grade of quality, and would delete real values. */
const CODE = /(?<![\w.,-])(-\d+(?:[.,]\d+)?|\d{3,}(?:[.,]\d+)?|99(?:[.,]\d+)?)(?![\w%-]|[.,]\d)/;
const LINK = String.raw`["')\s]*(?:[:=,;\t]|\s(?:-|is|are|means|indicates?|denotes?|marks?|for))*["'(\s]*`;
const WORDS = String.raw`(?:[\s_]*(?:values?|data|code|flag|is|are|indicated|marked|coded|shown|given|denoted|represented|set|by|as|with|to|an?)\b)*`;

function codesFor(meaning: RegExp, lines: readonly string[]): string[] {
  const patterns = [
    `${CODE.source}${LINK}${WORDS}\\s*(?:${meaning.source})`,
    `(?:${meaning.source})${WORDS}${LINK}${CODE.source}`,
  ];
  const found = lines
    .filter((line) => meaning.test(line) && !/number of|count|total/i.test(line))
    .flatMap((line) => patterns.flatMap((pattern) => [...line.slice(0, 300).matchAll(new RegExp(pattern, 'gi'))]))
    .flatMap(([text]) => CODE.exec(text)?.[1].replace(',', '.') ?? []);
  // "Missing: 2003" names a year, and "missing: 412" a count.
  return [...new Set(found)].filter((code) => /^-|^(\d)\1/.test(code));
}

/** The codes that the lines above a table explain, as in "-9.9 = missing" or "A trace is shown as -1". */
export function legendIn(lines: readonly string[] = []): { missing: string[]; trace?: string } {
  const [trace] = codesFor(/trace(?: of (?:rain|precipitation))?/i, lines);
  return { missing: codesFor(MISSING, lines).filter((code) => code !== trace), trace };
}
