import { UsageError } from '../../exit.js';
import type { Recorder } from './recorder.js';

export function createRecorder(): Recorder {
  throw new UsageError('--pcap is not built yet');
}
