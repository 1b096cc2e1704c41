export { trainingCoverage as evidenceOf } from './training-coverage.js';
