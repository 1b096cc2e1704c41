import type { JSX } from 'preact';
import { counted, listed } from '../../../common/wording.js';
import { isVariable } from '../../../data/variables.js';
import { findingNotes } from '../../../quality/finding.js';
import type { ReadData } from '../../engine/preview.js';
import { cardsOf, filesToJoin } from '../../state/file-plans.js';
import type { HeldFile } from '../../state/state.js';
import { dataChooser, fileChooser, usePage } from '../context.js';
import { ChoicesMade, FileView } from '../data/file-view.js';
import { StationView } from '../data/station-view.js';
import { Stations } from '../data/stations.js';
import { Button } from '../parts/fields.js';
import { Fold, Part, Step } from '../parts/layout.js';
import { Message, Messages, Notice } from '../parts/message.js';
import { OptionField } from '../parts/option-field.js';

/** The files after these are folded. */
const FILES_IN_VIEW = 3;
const MANY_STATIONS = 3;

function StationsPart({ read }: { read: ReadData }): JSX.Element {
  const page = usePage();
  const { state, inputs } = page;
  const count = read.dataset.length;
  const list = ' You can also add a file with the columns station, latitude, longitude and altitude in step 1.';
  return (
    <Part
      title={count === 1 ? 'Station' : counted(count, 'station')}
      lead={`South and west are negative. Only the latitude is required.${count > 1 && inputs.unplaced.length > 0 ? list : ''}`}
    >
      {filesToJoin(inputs, state.files).map(([value, names]) => (
        <Notice key={value} tone="info">
          <p>{listed(names, 3)} cover different periods, and name no station. Are they from the same station?</p>
          <Button onClick={() => fileChooser(page, names).choose({ option: 'station_id', value })}>
            Join them as {value}
          </Button>
        </Notice>
      ))}
      <Stations read={read} />
      <Messages
        diagnostics={findingNotes(read.findings).filter(({ remedies }) =>
          remedies.some(({ option }) => option === 'latitude'),
        )}
      />
      {(count >= MANY_STATIONS || state.choices.preview?.select) && (
        <div class="fields">
          <OptionField option="select" chooser={dataChooser(page)} />
        </div>
      )}
    </Part>
  );
}

function FileFold({ held, isAmongFirst }: { held: HeldFile; isAmongFirst: boolean }): JSX.Element {
  const { inputs } = usePage();
  const { name } = held.file;
  const variables = cardsOf(inputs, held).flatMap(({ use }) => (use && isVariable(use.value) ? use.value : []));
  const startsOpen = inputs.read ? isAmongFirst && variables.length > 0 : (inputs.fault?.place.file ?? name) === name;
  return (
    <Fold title={name} remark={[...new Set(variables)].join(', ')} startsOpen={startsOpen}>
      <FileView held={held} />
    </Fold>
  );
}

export function CheckData(): JSX.Element {
  const page = usePage();
  const { read, fault, isReading, tops } = page.inputs;
  const files = page.state.files.filter(({ role }) => role !== 'estimates');
  if (files.length === 0) {
    return (
      <Step id="check">
        <p class="empty">Your stations, columns and a plot of the series will appear here.</p>
      </Step>
    );
  }
  const names = files.map(({ file }) => file.name).filter((name) => name === fault?.place.file);
  const isKnown = Boolean(read ?? fault) || tops.length > 0;
  return (
    <Step id="check">
      <p role="status" class={isReading && !isKnown ? 'empty busy' : 'hidden'}>
        {isReading ? 'Reading the files…' : fault ? '' : `${counted(read?.dataset.length ?? 0, 'station')} read.`}
      </p>
      {fault && (
        <Message diagnostic={fault}>
          {names.length > 0 && files.length > 1 && (
            <Button onClick={() => page.dispatch({ type: 'remove', names })}>Go on without this file</Button>
          )}
        </Message>
      )}
      <ChoicesMade chooser={dataChooser(page)} />
      {read && <StationsPart read={read} />}
      {isKnown && (
        <Part
          title="Columns"
          lead={`What each column holds, and in which unit.${files.length > 1 ? ' Each file has its own choices.' : ''}`}
        >
          {files.length === 1 ? (
            <FileView key={files[0].file.name} held={files[0]} />
          ) : (
            files.map((held, at) => <FileFold key={held.file.name} held={held} isAmongFirst={at < FILES_IN_VIEW} />)
          )}
          {read && !fault && (
            <Messages
              diagnostics={read.notes.toSorted((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))}
            />
          )}
        </Part>
      )}
      {read && !fault && <StationView read={read} />}
    </Step>
  );
}
