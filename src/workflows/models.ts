import { variablesIn } from '../models/inputs.js';
import type { FillRole, Model, Tuning } from '../models/model.js';
import type { Platform } from './platform.js';

/** `inputs` are the variables that the model always needs; none for a learner that takes what is there. */
export interface ModelInfo
  extends Pick<Model, 'id' | 'family' | 'inputs' | 'source' | 'capabilities' | 'pretraining'>,
    Pick<Tuning, 'parameters'> {
  readonly formula?: string;
  /** Whether the user may choose its `inputs`. */
  readonly takesInputs?: boolean;
  /** When `fill` turns to it without being told. */
  readonly fillRole?: FillRole;
}

/** The registered models, with those of any plugins. */
export async function models(
  platform: Platform,
  options: { readonly plugins?: readonly string[] } = {},
): Promise<ModelInfo[]> {
  const { registry } = await platform.loadToolbox(options.plugins);
  return registry.all().map((model) => ({
    id: model.id,
    family: model.family,
    inputs: variablesIn(model.inputs),
    source: model.source,
    formula: model.equation?.text,
    parameters: model.tuning?.parameters,
    capabilities: model.capabilities,
    pretraining: model.pretraining,
    takesInputs: model.defaultInputs !== undefined,
    fillRole: model.filling?.role,
  }));
}
