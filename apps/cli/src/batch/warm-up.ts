import { ENGINE, setEngineFlags } from './engine-flags.js';

/** How many bytes of its bytecode a function runs between two looks by the optimiser. V8 12 counts calls instead. */
const optimiseAfter = (bytes: number) => (ENGINE === 11 ? ` --interrupt-budget=${bytes}` : '');

/**
 * One board is done before most optimised code can pay for itself, and making it would double the processor time.
 * So optimise only what a very large tree keeps busy, and let the cheap compilers start without delay.
 */
export const tuneForOneBoard = () =>
  setEngineFlags(`--no-turbo-inlining --no-baseline-batch-compilation --no-regexp-tier-up${optimiseAfter(1_000_000)}`);

/**
 * A batch lasts about as long as the engine takes to optimise our code. So skip its interpreter, have it inline less,
 * which gets it done sooner, and let the young heap grow in one step rather than through a dozen collections.
 */
export const tuneForBatch = () =>
  setEngineFlags(
    `--always-sparkplug --turbo-inlining --max-inlined-bytecode-size-cumulative=150 --semi-space-growth-factor=16${optimiseAfter(67_584)}`,
  );
