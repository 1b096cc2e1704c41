import { useEffect } from 'preact/hooks';

/** No text field is among them, since a phone would open its keyboard. */
const CONTROLS = 'button:not(:disabled), select, summary, a[href], input:not([type=text])';

/** Where the control that has the focus goes away, the focus passes to the one that now stands in its place. */
export function useKeptFocus(): void {
  useEffect(() => {
    let last: { control: Element; step: Element; place: number } | undefined;
    const onFocus = ({ target }: Event): void => {
      const [control, step] = [target as Element, (target as Element).closest('.step')];
      const isBefore = (other: Element): boolean =>
        Boolean(control.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_PRECEDING);
      last = step ? { control, step, place: [...step.querySelectorAll(CONTROLS)].filter(isBefore).length } : undefined;
    };
    const observer = new MutationObserver(() => {
      if (!last || last.control.isConnected || document.activeElement !== document.body) return;
      const controls = [...last.step.querySelectorAll<HTMLElement>(CONTROLS)];
      (controls[last.place] ?? controls.at(-1))?.focus({ preventScroll: true });
    });
    observer.observe(document.body, { childList: true, subtree: true });
    document.addEventListener('focusin', onFocus);
    return () => {
      observer.disconnect();
      document.removeEventListener('focusin', onFocus);
    };
  }, []);
}
