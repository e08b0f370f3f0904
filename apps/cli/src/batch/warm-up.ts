/** V8 complains on standard error of a flag that it does not know, and a later one may drop these. */
const NEWEST_KNOWN_ENGINE = 13;

/**
 * A batch lasts about as long as the engine takes to optimise our code. So skip its interpreter, have it inline less,
 * which gets it done sooner, and let the young heap grow in one step rather than through a dozen collections.
 */
export async function warmUpSooner(): Promise<void> {
  if (parseInt(process.versions.v8) > NEWEST_KNOWN_ENGINE) return;
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--always-sparkplug --max-inlined-bytecode-size-cumulative=150 --semi-space-growth-factor=16');
}
