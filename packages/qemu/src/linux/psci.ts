const NOT_SUPPORTED = -1;
const VERSION = 0;
const FEATURES = 10;

/** PSCI 1.0 by function number, with one CPU. */
const ANSWERS: Readonly<Record<number, number | 'idle' | 'off'>> = {
  [VERSION]: 0x1_0000,
  1: 'idle',
  // MIGRATE_INFO_TYPE: there is no trusted OS.
  6: 2,
  8: 'off',
  9: 'off',
  [FEATURES]: 0,
};

const answerOf = (id: number) => ((id & 0xbfff_ffe0) >>> 0 === 0x8400_0000 ? ANSWERS[id & 0x1f] : undefined);

/** What the firmware does for an SMC or HVC: the value to return, or what happens to the machine. */
export function firmwareCall(id: number, argument: number): number | 'idle' | 'off' {
  const answer = answerOf(id) ?? NOT_SUPPORTED;
  return (id & 0x1f) === FEATURES && answerOf(argument) === undefined ? NOT_SUPPORTED : answer;
}
