import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted, listed } from '../../../common/wording.js';
import type { Progress } from '../../../engine/runner.js';
import type { ResultOf } from '../../engine/messages.js';
import { changesIn } from '../../state/choices.js';
import type { Inputs } from '../../state/inputs.js';
import type { StepName } from '../../state/state.js';
import type { Step } from '../../state/steps.js';
import { stepChooser, usePage } from '../context.js';
import { useCall } from '../use-call.js';
import { Button } from './fields.js';
import { Fold } from './layout.js';
import { Message, Notes, Notice } from './message.js';
import { OptionField } from './option-field.js';

/** The controls of a step's options. */
export function StepFields({ step }: { step: Step }): JSX.Element {
  const chooser = stepChooser(usePage(), step);
  return (
    <div class="fields">
      {step.options.map((option) => (
        <OptionField key={option} option={option} chooser={chooser} />
      ))}
    </div>
  );
}

/** Its title tells whether anything in it was changed. */
export function OptionsFold(props: {
  title: string;
  remark?: string;
  step: Step;
  children: ComponentChildren;
}): JSX.Element | null {
  const changes = changesIn(props.step.chosen).length;
  if (usePage().inputs.files.length === 0) return null;
  return (
    <Fold title={props.title} remark={changes > 0 ? counted(changes, 'change') : props.remark}>
      {props.children}
    </Fold>
  );
}

function timeLeft(seconds: number): string {
  return seconds < 55 ? counted(5 * Math.ceil(seconds / 5), 'second') : counted(Math.round(seconds / 60), 'minute');
}

function progressText(progress: Progress | undefined): string {
  if (!progress) return 'Reading the data…';
  const { done, total, share, running, secondsLeft } = progress;
  if (done === total) return 'Preparing the results…';
  const left = secondsLeft ? `, about ${timeLeft(secondsLeft)} left` : '';
  return `${Math.floor(100 * share)}% done${left}.${running.length > 0 ? ` Fitting ${listed(running, 3)}…` : ''}`;
}

interface WorkProps<Name extends StepName> {
  readonly label: string;
  readonly isMinor?: boolean;
  readonly step: Step<Name>;
  /** What the user must do in this step first. */
  readonly obstacle?: string;
  /** The stations that need no typed position. */
  readonly placed?: readonly string[];
  readonly onResult?: (result: ResultOf<Name>) => void;
}

function obstacleIn({ files, fault, unplaced, misplaced }: Inputs, placed: readonly string[] = []): string | undefined {
  if (files.length === 0) return 'First add your data in step 1.';
  if (fault) return 'First answer the message in step 2.';
  const lacking = [...new Set([...unplaced.filter((id) => !placed.includes(id)), ...misplaced])];
  return lacking.length > 0 ? `First give the position of ${listed(lacking, 3)} in step 2.` : undefined;
}

/** The button that starts a step's work, with its progress, the way to cancel it, and what the engine said. */
export function Work<Name extends StepName>(props: WorkProps<Name>): JSX.Element {
  const { inputs, dispatch } = usePage();
  const { call, shown } = props.step;
  const running = useCall(call, (outcome) => {
    dispatch({ type: 'end', outcome });
    if (outcome.result) props.onResult?.(outcome.result);
  });
  const button = useRef<HTMLButtonElement>(null);
  const [refusedFor, setRefusedFor] = useState<string>();
  const [isBusy, reason] = [running.status === 'busy', obstacleIn(inputs, props.placed) ?? props.obstacle];
  const start = (): void => {
    setRefusedFor(reason);
    if (reason === undefined) running.start();
    else
      document
        .querySelector<HTMLElement>('#check [role=alert] :is(select, input, button), [aria-invalid=true]')
        ?.focus();
  };
  // The button of a remedy also starts the work again.
  const [answers, setAnswers] = useState(0);
  useLayoutEffect(() => void (answers > 0 && start()), [answers]);
  const cancel = (): void => {
    running.cancel();
    button.current?.focus();
  };
  const isDone = shown.result && !shown.isOutOfDate;
  const status = { idle: isDone ? 'Done.' : '', busy: 'Working.', cancelled: 'Cancelled.' }[running.status];
  const notes = shown.notes?.filter(({ message }) => !inputs.read?.notes.some((seen) => seen.message === message));
  return (
    <div class="work">
      <div class="actions">
        <button
          ref={button}
          type="button"
          class={props.isMinor ? 'button primary' : 'button primary large'}
          disabled={inputs.files.length === 0}
          aria-disabled={isBusy}
          // Step 2 may grow between the press and the release, and push the button from under the pointer.
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onClick={isBusy ? undefined : start}
        >
          {props.label}
        </button>
        {isBusy && <Button onClick={cancel}>Cancel</Button>}
        <span role="status" class={running.status === 'cancelled' ? 'quiet' : 'hidden'}>
          {status}
        </span>
        {reason && !isBusy && (
          <span role={refusedFor === reason ? 'alert' : undefined} class={refusedFor === reason ? 'fault' : 'quiet'}>
            {reason}
          </span>
        )}
      </div>
      {isBusy && (
        <div class="progress">
          <progress aria-label="Progress" value={running.progress?.share ?? 0} />
          <span class="quiet">{progressText(running.progress)}</span>
        </div>
      )}
      {shown.fault && !isBusy && (
        <Message diagnostic={shown.fault} step={props.step} onAnswer={() => setAnswers(answers + 1)} />
      )}
      {shown.isOutOfDate && !isBusy && (
        <Notice tone="warning">
          <p>
            The settings have changed since these results were made. Press “{props.label}” to bring them up to date.
          </p>
        </Notice>
      )}
      {!isBusy && <Notes diagnostics={notes ?? []} step={props.step} />}
    </div>
  );
}
