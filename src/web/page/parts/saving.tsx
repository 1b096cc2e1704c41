import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Call, CallName, Outcome, ResultOf } from '../../engine/messages.js';
import { shownOf } from '../../state/state.js';
import type { Step } from '../../state/steps.js';
import { download } from '../files.js';
import { useCall } from '../use-call.js';
import { Button } from './fields.js';
import { Message, Notes } from './message.js';

export function SaveButton(props: { label: string; file: File; isPrimary?: boolean }): JSX.Element {
  return (
    <Button look={props.isPrimary ? 'button primary' : 'button'} onClick={() => download(props.file)}>
      {props.label}
    </Button>
  );
}

type FileCall = { [Name in CallName]: ResultOf<Name> extends File ? Name : never }[CallName];

/** Has the engine make a file, and saves it. */
export function DownloadButton<Name extends FileCall>(props: {
  label: string;
  isPrimary?: boolean;
  call: Call<Name>;
  step?: Step;
}): JSX.Element {
  const [outcome, setOutcome] = useState<Outcome<Name>>();
  const { status, progress, start, cancel } = useCall(props.call, (ended) => {
    setOutcome(ended);
    if (ended.result) download(ended.result);
  });
  const [isBusy, { fault, notes = [], isOutOfDate }] = [status === 'busy', shownOf(outcome, props.call)];
  return (
    <>
      <button
        type="button"
        class={props.isPrimary ? 'button primary' : 'button'}
        aria-busy={isBusy}
        onClick={isBusy ? undefined : start}
      >
        {props.label}
      </button>
      {isBusy && progress && (
        <Button look="link" onClick={cancel}>
          Cancel ({Math.round(100 * progress.share)}% done)
        </Button>
      )}
      {fault && <Message diagnostic={fault} step={props.step} />}
      {!isOutOfDate && <Notes diagnostics={notes} step={props.step} about={outcome?.result?.name} />}
    </>
  );
}

/** A page that the engine wrote. Its frame keeps its styles and its script apart from this page's. */
export function PageFrame({ title, name, page }: { title: string; name: string; page: string }): JSX.Element {
  const url = useMemo(() => URL.createObjectURL(new Blob([page], { type: 'text/html;charset=utf-8' })), [page]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  // Without a base of its own, the links within the page would lead to this one.
  const framed = page.replace('<head>', '<head><base href="about:srcdoc">');
  return (
    <div class="frame">
      <div class="frame-bar">
        <h3>{title}</h3>
        <a href={url} download={name}>
          Save the report
        </a>
        <a href={url} target="_blank" rel="noopener">
          Open in a new tab
        </a>
      </div>
      <iframe title={title} sandbox="allow-scripts" srcdoc={framed} />
    </div>
  );
}
