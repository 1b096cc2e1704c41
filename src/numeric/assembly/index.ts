// AssemblyScript. scripts/build.ts compiles this folder to WebAssembly, and ../wasm.ts describes the exports.

export { buildKdTree, findNearest, numberByLeaf, placeKdTree } from './kd-tree';
export { rowSums, scoreAdditions, solveCholesky } from './linear-algebra';
export { multiplyF32, multiplyF64 } from './multiply';
export { activate, adamStep, blameOutputs, gatherRows, outputSums, scaleBy, sigmoid, transpose } from './neurons';
export { solveSvr } from './svr/descend';
export { estimateSvr } from './svr/points';
export { binColumn } from './trees/bins';
export { growTree } from './trees/grow';
export { addHistograms } from './trees/histograms';
export { makeCells, placeTrees } from './trees/layout';
export { subtractTree } from './trees/residuals';
export { walkTree } from './trees/walk';
export { addWholeGram, roundSigmoids } from './whole-gram';
