import { createRequire } from 'node:module';

type FlagSetter = Pick<typeof import('node:v8'), 'setFlagsFromString'>;

const ENGINE = parseInt(process.versions.v8);

/** The V8 of Node 20 measures a function's work in bytes of bytecode run. Later ones count calls, with other flags. */
export const COUNTS_BYTES = process.versions.v8.startsWith('11.3.');

/** V8 complains on standard error of a flag that it does not know, and a later one may drop ours. */
const NEWEST_KNOWN_ENGINE = 13;

/** `node:v8` first loads all of Node's streams. Node 20 still has an older way in, unless it is told to refuse it. */
function flagSetter(): FlagSetter {
  const wasQuiet = process.noDeprecation;
  try {
    Reflect.set(process, 'noDeprecation', true);
    if (ENGINE === 11) return (process as unknown as { binding(name: 'v8'): FlagSetter }).binding('v8');
  } catch {
    // The usual way works everywhere.
  } finally {
    Reflect.set(process, 'noDeprecation', wasQuiet);
  }
  return createRequire(import.meta.url)('node:v8') as FlagSetter;
}

export function setEngineFlags(flags: string): void {
  if (ENGINE <= NEWEST_KNOWN_ENGINE) flagSetter().setFlagsFromString(flags);
}
