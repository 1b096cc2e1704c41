import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Diagnostic } from '../../../common/diagnostics/diagnostic.js';
import { RunError } from '../../../common/errors.js';
import { SERIES_PROVIDERS } from '../../../features/providers.js';
import { labelOf } from '../../controls/labels.js';
import type { HeldFile } from '../../state/state.js';
import { usePage } from '../context.js';
import { stationTitle } from '../data/stations.js';
import { callEngine } from '../engine.js';
import { download, droppedFiles, shownSize } from '../files.js';
import { Button, FileButton } from '../parts/fields.js';
import { Fold, Step } from '../parts/layout.js';
import { Message } from '../parts/message.js';

const PASTE_EXAMPLE = [
  'date        radiation  tmax  tmin',
  '2021-03-01       17.4  24.5   9.8',
  '2021-03-02       12.9  21.0  11.3',
].join('\n');

/** Files may be dropped, and cells pasted, anywhere on the page. Tells whether files are being dragged over it. */
function useDropAndPaste(onFiles: (files: Promise<File[]>) => void, onCells: (text: string) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  const handlers = useRef({ onFiles, onCells });
  handlers.current = { onFiles, onCells };
  useEffect(() => {
    const stopper = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      if (event.type === 'drop') handlers.current.onFiles(droppedFiles(event.dataTransfer));
    };
    const onPaste = ({ target, clipboardData }: ClipboardEvent): void => {
      const text = clipboardData?.getData('text/plain') ?? '';
      const isInField = target instanceof Element && target.matches('input[type=text], textarea');
      if (!isInField && text.trim().includes('\n')) handlers.current.onCells(text);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) document.addEventListener(type, onDrag, stopper);
    document.addEventListener('paste', onPaste, stopper);
    return () => stopper.abort();
  }, []);
  return isDragging;
}

function PasteBox({ onCells }: { onCells: (text: string) => void }): JSX.Element {
  const id = useId();
  const [text, setText] = useState('');
  const use = (cells: string): void => {
    onCells(cells);
    setText('');
  };
  const onPaste = (event: ClipboardEvent): void => {
    const cells = event.clipboardData?.getData('text/plain') ?? '';
    // A whole table needs no further click.
    if (text !== '' || !cells.trim().includes('\n')) return;
    event.preventDefault();
    use(cells);
  };
  return (
    <div class="paste field">
      <label for={id}>Or paste cells from a spreadsheet, with their headers</label>
      <textarea
        id={id}
        value={text}
        placeholder={PASTE_EXAMPLE}
        wrap="off"
        spellcheck={false}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
        onPaste={onPaste}
      />
      {text.trim() !== '' && (
        <Button look="button primary" onClick={() => use(text)}>
          Use these cells
        </Button>
      )}
    </div>
  );
}

function FileRow({ held: { file, role, origin, namesake } }: { held: HeldFile }): JSX.Element {
  const { state, dispatch } = usePage();
  const [{ name }, tag] = [file, origin === 'sample' ? 'simulated data' : role !== 'records' && role];
  return (
    <li>
      <span class="name">{name}</span>
      {tag && <span class="tag">{tag}</span>}
      <span class="quiet">{shownSize(file.size)}</span>
      {origin && (
        <Button look="link" label={`Save ${name}`} onClick={() => download(file)}>
          Save
        </Button>
      )}
      <Button look="link" label={`Remove ${name}`} onClick={() => dispatch({ type: 'remove', names: [name] })}>
        Remove
      </Button>
      {namesake && state.files.some((other) => other.file === namesake) && (
        <p class="question">
          It had the same name as an earlier file, and both are kept. Is it a corrected copy?{' '}
          <Button look="link" onClick={() => dispatch({ type: 'replace', name })}>
            Replace {namesake.name} with it
          </Button>
        </p>
      )}
    </li>
  );
}

/** The button for a series, and the links to it for the stations that have none. */
function AddSeries({ provider }: { provider: (typeof SERIES_PROVIDERS)[number] }): JSX.Element {
  const { inputs, addFiles } = usePage();
  const { id } = provider;
  const stations = inputs.data.simulated ? [] : (inputs.read?.dataset ?? []);
  const links = stations.flatMap((record) => {
    const link = record.columns.has(id) ? undefined : provider.link(record);
    const text = inputs.hasSeveralStations ? stationTitle(record.station) : link?.label;
    return link ? (
      <li key={record.station.id}>
        <a href={link.url} title={link.label} target="_blank" rel="noreferrer">
          {text}
        </a>
      </li>
    ) : (
      []
    );
  });
  const list = (
    <>
      <ul class="links">{links}</ul>
      <p class="quiet">A link sends the position and the years to that service. Add the file that it gives.</p>
    </>
  );
  const howTo =
    links.length > 0 || stations.every(({ columns }) => columns.has(id))
      ? ''
      : ' With a latitude and a longitude in step 2, a link to one appears here.';
  return (
    <>
      <div class="actions">
        <FileButton label={labelOf({ option: id })} isMultiple onFiles={(files) => addFiles(files, id)} />
        <span class="quiet grow">Optional. Such a series usually improves the estimates.{howTo}</span>
      </div>
      {links.length > 0 &&
        (inputs.hasSeveralStations ? (
          <Fold title="Download a series for each station">{list}</Fold>
        ) : (
          <div>{list}</div>
        ))}
    </>
  );
}

export function AddData({ refusal }: { refusal?: Diagnostic }): JSX.Element {
  const { state, dispatch, addFiles } = usePage();
  const names = state.files.map(({ file }) => file.name);
  const addRecords = (files: Promise<File[]> | File[]): void => addFiles(files, 'records');
  const addCells = (text: string): void => addFiles([new File([text], 'pasted.txt')], 'records', 'pasted');
  const addSample = (): void =>
    void callEngine({ name: 'sample', input: undefined, files: [] }, ({ result, fault }) =>
      addFiles(result ? [result] : Promise.reject(new RunError(fault)), 'records', 'sample'),
    );
  const isDragging = useDropAndPaste(addRecords, addCells);
  return (
    <Step id="add">
      <div class="ways-in">
        <div class={isDragging ? 'drop dragging' : 'drop'}>
          <strong>Drop your files here</strong>
          <span class="quiet">CSV, Excel, or files as a weather service gives them</span>
          <FileButton label="Choose files" isPrimary isMultiple onFiles={addRecords} />
        </div>
        <PasteBox onCells={addCells} />
      </div>
      {refusal && <Message diagnostic={refusal} />}
      {names.length === 0 ? (
        <div key="none" class="actions">
          <span class="quiet">No data at hand?</span>
          <Button onClick={addSample}>Try a simulated sample</Button>
        </div>
      ) : (
        <>
          <ul class="files" aria-label="Your files">
            {state.files.map((held) => (
              <FileRow key={held.file.name} held={held} />
            ))}
          </ul>
          {names.length > 1 && (
            <div class="actions">
              <Button look="link" onClick={() => dispatch({ type: 'remove', names })}>
                Remove all files
              </Button>
            </div>
          )}
          {SERIES_PROVIDERS.map((provider) => (
            <AddSeries key={provider.id} provider={provider} />
          ))}
        </>
      )}
    </Step>
  );
}
