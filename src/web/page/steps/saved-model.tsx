import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Diagnostic } from '../../../common/diagnostics/diagnostic.js';
import { diagnosticOf } from '../../../common/errors.js';
import { counted, listed, rounded } from '../../../common/wording.js';
import { MEASURED_NAMES } from '../../../data/variables.js';
import { ALL } from '../../../evaluation/ranking.js';
import { variableLabel } from '../../controls/labels.js';
import type { Estimates, ModelFacts } from '../../engine/saved-models.js';
import { picked } from '../../state/choices.js';
import type { Inputs } from '../../state/inputs.js';
import { stepChooser, usePage } from '../context.js';
import { callEngine } from '../engine.js';
import { copiesOf, download } from '../files.js';
import { CheckList, FileButton, SelectField } from '../parts/fields.js';
import { Part, Step, Table } from '../parts/layout.js';
import { Message, Notice } from '../parts/message.js';
import { SaveButton } from '../parts/saving.js';
import { OptionsFold, StepFields, Work } from '../parts/work.js';
import { modelChoices } from './model-choice.js';

const stationName = (id: string): string => (id === ALL ? 'any station' : id);
const inWords = (names: readonly string[]): string =>
  listed(
    names.map((name) => variableLabel(name).toLowerCase()),
    names.length,
  );
const needsOf = ({ inputs }: ModelFacts): string => `It needs ${inWords(inputs) || 'no measured input'}.`;

/** The variables of the records that a model may take as inputs. */
function variablesIn({ read }: Inputs): string[] {
  const names = read?.plans.flatMap(({ columns }) => columns.flatMap(({ use }) => use?.value ?? [])) ?? [];
  return MEASURED_NAMES.filter((name) => name !== 'radiation' && names.includes(name));
}

function Saved({ facts }: { facts: ModelFacts }): JSX.Element {
  const validated = facts.fits.filter(({ validation }) => validation);
  const rows = validated.map(({ station, training, validation }) => [
    ...[stationName(station), training.years],
    ...[rounded(validation?.rmse, 3), rounded(validation?.mbe, 3)],
  ]);
  return (
    <>
      <p>
        <strong>{facts.label}</strong> was saved. {needsOf(facts)}
      </p>
      {rows.length > 0 && (
        <>
          <Table label="The saved model" headers={['Fitted for', 'Years', 'RMSE', 'MBE']} rows={rows} firstNumber={2} />
          <p class="quiet">The errors are in MJ/m²/day, from cross-validation on the training years.</p>
        </>
      )}
    </>
  );
}

function SaveModel(): JSX.Element {
  const page = usePage();
  const step = page.steps.fitModel;
  const { chosen, choose } = stepChooser(page, step);
  const leftOut = (chosen.leftOut as readonly string[] | undefined) ?? [];
  const variables = variablesIn(page.inputs);
  const others = (names: readonly string[]): string[] => variables.filter((name) => !names.includes(name));
  return (
    <Part title="Save a model" lead="It is fitted to all years of the data in step 1.">
      {page.inputs.files.length > 0 && (
        <SelectField
          label="Model to save"
          value={step.call.input.model}
          choices={modelChoices(page)}
          onChange={(value) => choose({ option: 'model', value })}
        />
      )}
      {variables.length > 0 && (
        <CheckList
          legend="Inputs that it may use"
          choices={variables.map((name) => [name, variableLabel(name)])}
          ticked={others(leftOut)}
          onChange={(ticked) => choose({ option: 'leftOut', value: others(ticked) })}
        />
      )}
      <OptionsFold title="Options for fitting" step={{ ...step, chosen: picked(chosen, step.options) }}>
        <StepFields step={step} />
      </OptionsFold>
      <Work label="Fit and save" isMinor step={step} onResult={({ file }) => download(file)} />
      {step.shown.result && <Saved facts={step.shown.result.facts} />}
    </Part>
  );
}

function EstimatesView({ estimates }: { estimates: Estimates }): JSX.Element {
  const rows = estimates.first.map(({ station, date, estimated, lower, upper }) => [
    ...[station, date],
    ...[estimated, lower, upper].map((value) => rounded(value, 2)),
  ]);
  const headers = ['Station', 'Date', 'Estimate', 'Lower', 'Upper'];
  return (
    <>
      <Table label="The first estimates" headers={headers} rows={rows} firstNumber={2} />
      <div class="actions">
        <SaveButton label="Save the estimates" file={estimates.file} />
        <span class="quiet">{counted(estimates.count, 'estimate')}, in MJ/m²/day</span>
      </div>
    </>
  );
}

function Estimate({ facts }: { facts: ModelFacts }): JSX.Element {
  const { inputs, steps } = usePage();
  const step = steps.estimate;
  const { label, resolution, simulated, fits, stations } = facts;
  // The model knows the positions of its own stations, but an id that was made up does not tell which one is meant.
  const named = inputs.read?.plans.flatMap((plan) => (plan.isIdMadeUp ? [] : plan.stations)) ?? [];
  return (
    <>
      <Notice tone={simulated ? 'warning' : 'info'}>
        <p>
          <strong>{label}</strong> is loaded. It gives {resolution} values for{' '}
          {listed(
            fits.map(({ station }) => stationName(station)),
            4,
          )}
          . {needsOf(facts)}
          {simulated && ' It was fitted to simulated data.'}
        </p>
      </Notice>
      <OptionsFold title="Options for estimating" step={step}>
        <StepFields step={step} />
      </OptionsFold>
      <Work label="Estimate radiation" isMinor step={step} placed={named.filter((id) => stations.includes(id))} />
      {step.shown.result && <EstimatesView estimates={step.shown.result} />}
    </>
  );
}

export function SavedModels(): JSX.Element {
  const { state, dispatch } = usePage();
  const [refusal, setRefusal] = useState<Diagnostic>();
  const describe = ([given]: File[]): void => {
    callEngine({ name: 'describeModel', input: given.name, files: [given] }, ({ result: facts, fault }) => {
      setRefusal(fault);
      dispatch({ type: 'loadModel', model: facts && { facts, file: given } });
    });
  };
  const load = (files: File[]): void => void copiesOf(files).then(describe, (error) => setRefusal(diagnosticOf(error)));
  return (
    <Step id="model">
      <div class="halves">
        <SaveModel />
        <Part title="Apply a saved model" lead="The data in step 1 then needs no radiation.">
          <div class="actions">
            <FileButton label="Load a saved model" onFiles={load} />
          </div>
          {refusal && <Message diagnostic={refusal} />}
          {state.model && <Estimate facts={state.model.facts} />}
        </Part>
      </div>
    </Step>
  );
}
