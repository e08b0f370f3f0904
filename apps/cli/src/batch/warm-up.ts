import { COUNTS_BYTES, setEngineFlags } from './engine-flags.js';

/** How many bytes of its bytecode a function runs between two looks by the optimiser. */
const optimiseAfter = (bytes: number) => (COUNTS_BYTES ? ` --interrupt-budget=${bytes}` : '');

/** How many times its own length a function runs in the interpreter. V8's default is 8. */
export const interpretFor = (lengths: number) =>
  COUNTS_BYTES ? ` --interrupt-budget-factor-for-feedback-allocation=${lengths}` : '';

/**
 * One board is done before most optimised code can pay for itself, and making it would double the processor time.
 * So optimise only what a very large tree keeps busy. The saved bytecode already marks what a usual board keeps busy
 * for the cheap compiler; any other function is likely to end its work soon, and is left longer in the interpreter.
 */
export const tuneForOneBoard = () =>
  setEngineFlags(
    `--no-turbo-inlining --no-baseline-batch-compilation --no-regexp-tier-up${interpretFor(60)}${optimiseAfter(1_500_000)}`,
  );

/**
 * A batch lasts about as long as the engine takes to optimise our code. So skip its interpreter, have it inline less,
 * which gets it done sooner, and let the young heap grow in one step rather than through a dozen collections.
 */
export const tuneForBatch = () =>
  setEngineFlags(
    `--always-sparkplug --turbo-inlining --max-inlined-bytecode-size-cumulative=150 --semi-space-growth-factor=16${interpretFor(8)}${optimiseAfter(67_584)}`,
  );
