import type { ComponentChildren, JSX } from 'preact';
import type { Diagnostic, Severity } from '../../../common/diagnostics/diagnostic.js';
import { counted } from '../../../common/wording.js';
import { describeOffer, offersIn, wordedForPage } from '../../controls/labels.js';
import type { Step } from '../../state/steps.js';
import { Fold } from './layout.js';
import { RemedyControl } from './remedy.js';

const MOST_IN_VIEW = 4;

export function Notice({ tone, children }: { tone: Severity; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      {children}
    </div>
  );
}

/** A diagnostic, with a control for each of its remedies. `step` is the one whose work it is about. */
export function Message(props: {
  diagnostic: Diagnostic;
  step?: Step;
  /** Called when a remedy's button was pressed. */
  onAnswer?: () => void;
  children?: ComponentChildren;
}): JSX.Element {
  const { diagnostic, step } = props;
  return (
    <Notice tone={diagnostic.severity}>
      <p>{wordedForPage(diagnostic)}</p>
      <div class="remedies">
        {offersIn(diagnostic).map((offer) => (
          <RemedyControl
            key={describeOffer(offer)}
            offer={offer}
            place={diagnostic.place}
            step={step}
            onAnswer={props.onAnswer}
          />
        ))}
        {props.children}
      </div>
    </Notice>
  );
}

interface ListProps {
  readonly diagnostics: readonly Diagnostic[];
  readonly step?: Step;
}

/** The first few are in view, and the others in a fold. */
export function Messages({
  diagnostics,
  step,
  mostInView = MOST_IN_VIEW,
}: ListProps & { mostInView?: number }): JSX.Element | null {
  const all = [...new Map(diagnostics.map((one) => [one.message, one]))].map(([key, diagnostic]) => (
    <Message key={key} diagnostic={diagnostic} step={step} />
  ));
  if (all.length === 0) return null;
  const inView = all.length > mostInView + 1 ? mostInView : all.length;
  return (
    <div class="messages">
      {all.slice(0, inView)}
      {all.length > inView && (
        <Fold title={counted(all.length - inView, 'more message')}>
          <div class="messages">{all.slice(inView)}</div>
        </Fold>
      )}
    </div>
  );
}

/** Warnings are in plain sight, and what only informs is in a fold. */
export function Notes({ diagnostics, step, about }: ListProps & { about?: string }): JSX.Element {
  const notes = diagnostics.filter(({ severity }) => severity === 'info');
  const warnings = diagnostics.filter(({ severity }) => severity !== 'info');
  return (
    <>
      <Messages diagnostics={warnings} step={step} mostInView={2 * MOST_IN_VIEW} />
      {notes.length > 0 && (
        <Fold title={counted(notes.length, 'note') + (about ? ` on ${about}` : '')}>
          <Messages diagnostics={notes} step={step} mostInView={notes.length} />
        </Fold>
      )}
    </>
  );
}
