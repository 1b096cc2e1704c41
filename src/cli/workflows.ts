// What the commands do their work with. They load it when they run, so that --help answers at once, and as one
// module, so that the bundle stays in a few files.

export { checkCropRequest, saveCropFiles } from '../node/crop-files.js';
export { writeNew } from '../node/files.js';
export { serve } from '../node/redis/serve.js';
export { compare } from '../workflows/compare.js';
export { convert } from '../workflows/convert.js';
export { demoExperiment } from '../workflows/demo.js';
export { listStations } from '../workflows/download/download.js';
export { fetchToFiles } from '../workflows/download/fetch.js';
export { fillData, filledCsv } from '../workflows/fill.js';
export { fit } from '../workflows/fit.js';
export { inspect } from '../workflows/inspect.js';
export { models } from '../workflows/models.js';
export { predictionsCsv, predictStations } from '../workflows/predict.js';
export { report } from '../workflows/report.js';
export { BENCHMARKS, reproduce, storedScores, TOLERANCE } from '../workflows/reproduce.js';
export { run } from '../workflows/run.js';
export { cropFiles } from '../writers/crop/crop-files.js';
export { stationsCsv, tidyCsv } from '../writers/tidy.js';
export { byFlag, experimentFileIn, experimentFrom } from './experiment-source.js';
export { init } from './init.js';
export { nodePlatform } from './platform.js';
export { printRun } from './print-run.js';
export { printProblems } from './problems.js';
export { withProgress } from './progress.js';
