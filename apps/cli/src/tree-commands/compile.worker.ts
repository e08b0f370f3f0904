import { serveBatch } from '../batch/serve-batch.js';
import { folderCompiler } from './compile-to-folder.js';

serveBatch(folderCompiler);
