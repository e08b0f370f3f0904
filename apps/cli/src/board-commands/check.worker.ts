import { serveBatch } from '../batch/serve-batch.js';
import { boardChecker } from './check-one.js';

serveBatch(boardChecker);
