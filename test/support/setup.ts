import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratch } from './command.js';

fc.configureGlobal({ seed: 20260101, numRuns: 100 });
afterAll(removeScratch);
