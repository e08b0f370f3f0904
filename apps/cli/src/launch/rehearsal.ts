import { launch } from './launch.js';

export { saveBytecode } from './launch.js';

/** One run of the command inside the build's process. */
export function rehearse(args: readonly string[]): Promise<void> {
  process.argv = ['node', ...args];
  return launch('rehearsal');
}
