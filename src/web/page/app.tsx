import type { JSX } from 'preact';
import { useMemo, useReducer, useState } from 'preact/hooks';
import type { Diagnostic } from '../../common/diagnostics/diagnostic.js';
import { diagnosticOf } from '../../common/errors.js';
import { VERSION } from '../../common/version.js';
import type { ModelInfo } from '../../workflows/models.js';
import { inputsOf } from '../state/inputs.js';
import { EMPTY, reduce } from '../state/state.js';
import { stepsOf } from '../state/steps.js';
import { type Page, PageContext } from './context.js';
import { copiesOf } from './files.js';
import { useKeptFocus } from './keep-focus.js';
import { Fold, Scroller } from './parts/layout.js';
import { StepLinks } from './parts/step-links.js';
import { AddData } from './steps/add-data.js';
import { CheckData } from './steps/check-data.js';
import { Compare } from './steps/compare.js';
import { Fill } from './steps/fill.js';
import { SavedModels } from './steps/saved-model.js';
import { useLiveCall } from './use-call.js';

function Banner(): JSX.Element {
  return (
    <header class="banner">
      <div>
        <h1>heliobench</h1>
        <p>Find the best way to estimate solar radiation at your weather station, and fill the gaps in its record.</p>
        <p class="private">Your data stays on this computer. The page works offline, and sends nothing.</p>
      </div>
      {/* The sun's paths across the sky in summer, spring and winter. */}
      <svg viewBox="0 0 300 130" aria-hidden="true">
        <path d="M10 130Q150-80 290 130M45 130Q150-15 255 130M85 130Q150 50 215 130" />
        <circle cx="199" cy="38" r="26" opacity=".18" />
        <circle cx="199" cy="38" r="15" />
      </svg>
    </header>
  );
}

export function App(): JSX.Element {
  const [state, dispatch] = useReducer(reduce, EMPTY);
  const [models, setModels] = useState<readonly ModelInfo[]>([]);
  /** Why the last files could not be added. */
  const [refusal, setRefusal] = useState<Diagnostic>();
  const page = useMemo((): Page => {
    const inputs = inputsOf(state);
    const addFiles: Page['addFiles'] = async (given, role, origin) => {
      try {
        dispatch({ type: 'add', files: await copiesOf(await given, inputs.files), role, origin });
        setRefusal(undefined);
      } catch (error) {
        setRefusal(diagnosticOf(error));
      }
    };
    return { state, inputs, steps: stepsOf(state, inputs, models), models, dispatch, addFiles };
  }, [state, models]);
  const { files, call } = page.inputs;
  useLiveCall({ name: 'models', input: undefined, files: [] }, ({ result = [] }) => setModels(result));
  useLiveCall(files.length > 0 ? call : undefined, (outcome) => dispatch({ type: 'end', outcome }));
  useKeptFocus();
  return (
    <PageContext.Provider value={page}>
      <Banner />
      <div class="page">
        <StepLinks />
        <main>
          <AddData refusal={refusal} />
          <CheckData />
          <Compare />
          <Fill />
          <SavedModels />
        </main>
        <footer>
          <p class="quiet">
            heliobench {VERSION} is free software under the MIT licence. Its command line does the same work, and also
            downloads data, loads plugins and handles large networks.
          </p>
          <Fold title="Licences of the software in this page">
            <Scroller label="Licences">
              <pre>{JSON.parse(document.getElementById('licences')?.textContent ?? '""')}</pre>
            </Scroller>
          </Fold>
        </footer>
      </div>
    </PageContext.Provider>
  );
}
