import { type Diagnostic, fault, info } from '../../common/diagnostics/diagnostic.js';
import { DiagnosedError, messageOf } from '../../common/errors.js';
import type { Progress } from '../../engine/runner.js';
import { type ModelInfo, models } from '../../workflows/models.js';
import type { FileMap } from '../platform/memory-files.js';
import { type Host, memoryPlatform } from '../platform/platform.js';
import { checkFormula, compare, pngZip, resultsZip, wordFile } from './compare.js';
import type { Context } from './context.js';
import { cropWeather, fillGaps } from './fill.js';
import type { Call, CallName, Outcome } from './messages.js';
import { preview } from './preview.js';
import { sampleFile } from './sample.js';
import { describeModel, estimate, fitModel } from './saved-models.js';
import { tidyWorkbook } from './tidy-workbook.js';

/** All that the page can ask of the engine. Each takes and returns plain data. */
export const CALLS = {
  sample: (_: Context, __: undefined): File => sampleFile(),
  models: ({ platform }: Context, _: undefined): Promise<ModelInfo[]> => models(platform),
  preview,
  checkFormula,
  compare,
  resultsZip,
  pngZip,
  wordFile,
  fillGaps,
  tidyWorkbook,
  cropWeather,
  fitModel,
  describeModel,
  estimate,
} as const;

function explained(error: unknown): Diagnostic {
  if (error instanceof DiagnosedError) return error.diagnostic;
  // Browsers give a failed allocation no code.
  if (error instanceof RangeError && /alloc|memory|length/i.test(error.message)) {
    const text = 'This is more than a browser has memory for. Use fewer stations or models, or the heliobench command.';
    return fault('out-of-memory', text);
  }
  const text = `heliobench met a fault of its own (${messageOf(error)}). Please report it, with the data if you may share it.`;
  return fault('unexpected', text);
}

export async function outcomeOf(
  call: Call,
  host: Host,
  onProgress: (progress: Progress) => void,
): Promise<Omit<Outcome<CallName>, 'call'>> {
  const notes: Diagnostic[] = [];
  const onNote = (note: string, diagnostic?: Diagnostic): void => void notes.push(diagnostic ?? info('note', note));
  try {
    const files: FileMap = new Map();
    for (const file of call.files) files.set(file.name, new Uint8Array(await file.arrayBuffer()));
    const context = { platform: memoryPlatform(files, host), files, work: { onNote, onProgress } };
    return { notes, result: await CALLS[call.name](context, call.input as never) };
  } catch (error) {
    return { notes, fault: explained(error) };
  }
}
