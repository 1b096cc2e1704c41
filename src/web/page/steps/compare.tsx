import type { JSX } from 'preact';
import { fault, info } from '../../../common/diagnostics/diagnostic.js';
import { listed } from '../../../common/wording.js';
import type { Comparison } from '../../engine/compare.js';
import type { Call } from '../../engine/messages.js';
import { stepChooser, usePage } from '../context.js';
import { FileButton } from '../parts/fields.js';
import { Step } from '../parts/layout.js';
import { Message } from '../parts/message.js';
import { DownloadButton, PageFrame, SaveButton } from '../parts/saving.js';
import { OptionsFold, StepFields, Work } from '../parts/work.js';
import { ModelChoice } from './model-choice.js';
import { FormulaField, useFormulaCheck } from './own-formula.js';
import { TopModels } from './ranking.js';

/** Station-days beyond which trying every model takes many minutes. */
const MANY_ROWS = 150_000;
const LARGE_NETWORK = info(
  'large-network',
  'This is a large network, and trying every model may take a long time. Choose fewer models under Options, or use the heliobench command, which can be stopped and resumed.',
);
const NO_RADIATION = info(
  'no-radiation',
  'The data has no measured radiation, so models cannot be compared on it. Go on to step 4 to estimate it. If a column does hold radiation, say so in step 2.',
);
const NO_SCORES = fault('no-scores', 'No model could be scored. The messages above give the reasons.');

function Results({ comparison }: { comparison: Comparison }): JSX.Element {
  const { name, ranking, page, folder, experimentFile } = comparison;
  const fromFolder = { input: name, files: folder };
  const wordCall = (part: 'report' | 'supplement'): Call<'wordFile'> => ({
    name: 'wordFile',
    input: { name, part },
    files: folder,
  });
  return (
    <>
      {ranking.ranked.length + ranking.apart.length === 0 && <Message diagnostic={NO_SCORES} />}
      <TopModels comparison={comparison} />
      <div class="actions">
        <DownloadButton label="Download results" isPrimary call={{ name: 'resultsZip', ...fromFolder }} />
        <DownloadButton label="Save the Word file" call={wordCall('report')} />
        <DownloadButton label="Save its supplement" call={wordCall('supplement')} />
        <DownloadButton label="Save the figures as PNG" call={{ name: 'pngZip', ...fromFolder }} />
        <SaveButton label="Save the experiment file" file={experimentFile} />
      </div>
      <PageFrame title="Report of the comparison" name={`report-${name}.html`} page={page} />
    </>
  );
}

export function Compare(): JSX.Element {
  const page = usePage();
  const { inputs, models, steps } = page;
  const step = steps.compare;
  const { chosen, choose } = stepChooser(page, step);
  const [ticked, formula] = [chosen.models as readonly string[] | undefined, String(chosen.formula ?? '')];
  const check = useFormulaCheck(formula, inputs.read);
  const rows = inputs.read?.dataset.reduce((sum, { dates }) => sum + dates.length, 0) ?? 0;
  const estimates = page.state.files.filter(({ role }) => role === 'estimates').map(({ file }) => file.name);
  const lacksModels = ticked?.length === 0 && step.call.input.ownModels.length === 0;
  const obstacle = lacksModels
    ? 'First tick at least one model.'
    : check.fault && 'First correct your formula, under Options.';
  return (
    <Step id="compare">
      <OptionsFold title="Options" remark="years, models, your own formula or estimates" step={step}>
        <p class="quiet">
          By default, models are tested on the last whole year, and trained on up to ten years before it.
        </p>
        <StepFields step={step} />
        <FormulaField
          formula={formula}
          check={check}
          onInput={(text) => choose({ option: 'formula', value: text || undefined })}
        />
        <ModelChoice models={models} chosen={ticked} onChange={(value) => choose({ option: 'models', value })} />
        <div class="actions">
          <FileButton
            label="Add your own estimates"
            isMultiple
            onFiles={(files) => page.addFiles(files, 'estimates')}
          />
          <span class="quiet grow">
            {estimates.length > 0
              ? `${listed(estimates)} will be ranked with the models.`
              : 'A CSV file from another program, with the columns station, date and estimated (MJ/m²/day), is ranked with the models.'}
          </span>
        </div>
      </OptionsFold>
      {!inputs.hasRadiation && !step.shown.fault && <Message diagnostic={NO_RADIATION} />}
      {rows > MANY_ROWS && !ticked && !step.shown.result && <Message diagnostic={LARGE_NETWORK} />}
      <Work label="Compare models" step={step} obstacle={obstacle} />
      {step.shown.result && <Results comparison={step.shown.result} />}
    </Step>
  );
}
