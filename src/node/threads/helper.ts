import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Errand } from '../../numeric/threads/helpers.js';
import { doErrand } from '../../numeric/threads/jobs.js';

const replies: MessagePort = workerData;

parentPort?.once('message', (errand: Errand) => doErrand(errand, (message) => replies.postMessage(message)));
