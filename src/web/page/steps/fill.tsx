import type { JSX } from 'preact';
import { counted, rounded } from '../../../common/wording.js';
import type { FilledGaps } from '../../engine/fill.js';
import type { Call } from '../../engine/messages.js';
import { stepChooser, usePage } from '../context.js';
import { stationTitle } from '../data/stations.js';
import { SelectField } from '../parts/fields.js';
import { Part, Step, Table } from '../parts/layout.js';
import { DownloadButton, PageFrame, SaveButton } from '../parts/saving.js';
import { OptionsFold, StepFields, Work } from '../parts/work.js';
import { modelChoices } from './model-choice.js';

const MEGAJOULES_IN_A_KILOWATT_HOUR = 3.6;

function Totals({ filled }: { filled: FilledGaps }): JSX.Element {
  const { stations, resolution, isSimulated } = filled;
  const count = stations.reduce((sum, station) => sum + station.filled, 0);
  const rows = stations.map(({ station, annual, ...counts }) => [
    <span key="station" class="model">
      {stationTitle(station)}
    </span>,
    ...[counts.measured, counts.filled, counts.empty].map((own) => own.toLocaleString('en')),
    rounded(annual?.mean, 2),
    rounded(annual && annual.mean / MEGAJOULES_IN_A_KILOWATT_HOUR, 2),
  ]);
  const headers = ['Station', 'Measured', 'Estimated', 'Empty or set aside', 'Mean, MJ/m²/day', 'Mean, kWh/m²/day'];
  const done =
    count > 0
      ? `Radiation was estimated for ${counted(count, resolution === 'daily' ? 'day' : 'month')}`
      : 'Nothing was filled';
  return (
    <Part
      title={`${done}${isSimulated ? ', on simulated data' : ''}`}
      lead="In the saved table, the column radiation_source tells measured values from estimates, and lower and upper give the prediction interval."
    >
      <Table label="Filled stations" headers={headers} rows={rows} firstNumber={1} />
    </Part>
  );
}

/** A crop model's file is made from the call that gave the results in view. */
function Downloads({
  filled: { csv, resource, resolution },
  call,
}: {
  filled: FilledGaps;
  call: Call<'fillGaps'>;
}): JSX.Element {
  const step = usePage().steps.fillGaps;
  return (
    <div class="actions">
      <SaveButton label="Save as CSV" isPrimary file={csv} />
      <DownloadButton label="Save as Excel (xlsx)" call={{ name: 'tidyWorkbook', input: csv.name, files: [csv] }} />
      {resolution === 'daily' &&
        (['dssat', 'apsim'] as const).map((format) => (
          <DownloadButton
            key={format}
            label={`Save for ${format.toUpperCase()}`}
            call={{ name: 'cropWeather', input: { ...call.input, format }, files: call.files }}
            step={step}
          />
        ))}
      <SaveButton label="Save the solar resource" file={resource} />
    </div>
  );
}

export function Fill(): JSX.Element {
  const page = usePage();
  const step = page.steps.fillGaps;
  const [{ chosen, choose }, { result, call }] = [stepChooser(page, step), step.shown];
  return (
    <Step id="fill">
      <OptionsFold title="Options for filling" remark="model, dates, solar panel, evapotranspiration" step={step}>
        <p class="quiet">
          By default, the model is chosen by its error on measured values that were hidden from it. Other models fill
          the days on which it lacks an input. To use a saved model, load it in step 5.
        </p>
        <div class="fields">
          <SelectField
            label="Model for filling"
            value={step.call.input.models ? String(chosen.model) : ''}
            choices={[['', 'Choose for me'], ...modelChoices(page)]}
            onChange={(id) => choose({ option: 'model', value: id || undefined })}
          />
        </div>
        <StepFields step={step} />
      </OptionsFold>
      <Work label="Fill the gaps" step={step} />
      {result && call && (
        <>
          <Totals filled={result} />
          <Downloads filled={result} call={call} />
          <PageFrame
            title="Report of the filled record"
            name={result.csv.name.replace(/csv$/, 'html')}
            page={result.page}
          />
        </>
      )}
    </Step>
  );
}
