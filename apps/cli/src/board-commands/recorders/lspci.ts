import { dumpConfigSpace, pciFunctions } from '@sdk/pci';
import type { Recorder } from './recorder.js';

export function createRecorder(): Recorder {
  return { contents: ({ kernel }) => dumpConfigSpace(pciFunctions(kernel)) };
}
