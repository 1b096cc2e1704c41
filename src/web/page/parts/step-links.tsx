import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { STEPS } from './layout.js';

/** The id of the step that crosses a line a third of the way down the window. */
function useStepInView(): string {
  const [inView, setInView] = useState('add');
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { isIntersecting, target } of entries) if (isIntersecting) setInView(target.id);
      },
      { rootMargin: '-33% 0px -66% 0px' },
    );
    for (const step of document.querySelectorAll('.step')) observer.observe(step);
    return () => observer.disconnect();
  }, []);
  return inView;
}

export function StepLinks(): JSX.Element {
  const inView = useStepInView();
  return (
    <nav aria-label="Steps">
      <ol>
        {Object.entries(STEPS).map(([id, [title]]) => (
          <li key={id}>
            <a href={`#${id}`} aria-current={id === inView ? 'step' : undefined}>
              {title}
            </a>
          </li>
        ))}
      </ol>
    </nav>
  );
}
