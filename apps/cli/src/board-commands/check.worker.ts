import { workerData } from 'node:worker_threads';
import { serveBatch } from '../batch/serve-batch.js';
import { bootOptionsFrom, type BoardInput } from './board-input.js';
import { boardChecker } from './check-one.js';

const options = await bootOptionsFrom(workerData as BoardInput);
serveBatch((input: BoardInput) => boardChecker(input, options));
