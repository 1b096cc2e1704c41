import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** For `npm run test:quick`: the folders whose tests take a few seconds at most, without these slower files. */
const QUICK =
  'test/{common,solar,numeric,formula,data,readers,writers,evaluation,features,quality,config,results,applying}/**/*.test.ts';
const SLOWER = ['**/{any-layout,properties,parts}.test.ts'];

const shared = {
  setupFiles: ['test/support/setup.ts'],
  // Import CommonJS packages as Node does: libsvm-js exports a promise, which the default proxy breaks.
  deps: { interopDefault: false },
  // Only a guard against hangs: many tests start the built command on real data.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

export default defineConfig({
  test: {
    // Many tests wait for a server, a browser or a retry, so one more than the cores keeps those busy.
    maxWorkers: availableParallelism() + 1,
    projects: [
      // Loading the product anew for each file would take longer than these tests.
      { test: { ...shared, name: 'quick', include: [QUICK], exclude: SLOWER, isolate: false } },
      { test: { ...shared, name: 'slower', include: SLOWER.map((glob) => `test/${glob}`) } },
      { test: { ...shared, name: 'whole', include: ['test/**/*.test.ts'], exclude: [QUICK] } },
    ],
  },
});
