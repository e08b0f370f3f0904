import { UsageError } from '../../exit.js';
import type { Recorder } from './recorder.js';

export function createRecorder(): Recorder {
  throw new UsageError('--vcd is not built yet');
}
