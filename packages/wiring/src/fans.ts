import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Run } from '@sdk/run';
import type { Wiring } from './resolve.js';

const LEVELS = 'cooling-levels';
const FULL_DUTY = 255;
const INVERTED_FLAG = 1;

const pwmOf = (fan: DtNode, { kernel }: Run) => kernel.topology.linksOf(fan).find(({ kind }) => kind === 'pwm');
const hasInvertedFlag = (fan: DtNode, run: Run) => ((pwmOf(fan, run)?.args[2] ?? 0) & INVERTED_FLAG) !== 0;

/** The polarity that the tree is written for. Levels that fall invert it, as the PWM's flag does. */
export function declaredPolarityOf(fan: DtNode, run: Run): 'normal' | 'inverted' | undefined {
  const levels = fan.cells(LEVELS) ?? [];
  const rise = (levels.at(-1) ?? 0) - (levels[0] ?? 0);
  if (rise === 0 || !pwmOf(fan, run)) return undefined;
  return rise < 0 === hasInvertedFlag(fan, run) ? 'normal' : 'inverted';
}

export function* fanMismatches(run: Run, { fans, file }: Wiring): Iterable<Finding> {
  for (const [node, { path, polarity }] of fans) {
    if (!run.enabledNodes.has(node)) continue;
    const declared = declaredPolarityOf(node, run);
    if (declared === polarity) continue;
    if (!declared) {
      const message = `the polarity of ${node.name} is not checked, since it has no PWM with ${LEVELS} that rise or fall`;
      yield { id: 'wiring-unchecked', severity: 'note', message, at: { node } };
      continue;
    }
    const isFlagged = hasInvertedFlag(node, run);
    const inverted = node.cells(LEVELS)?.map((level) => Math.max(0, FULL_DUTY - level));
    yield {
      id: 'wiring-fan-polarity',
      severity: 'error',
      message: `the polarity of ${node.name} is ${polarity} on the board (${file.placeOf(path)}) and ${declared} in the tree, so it slows down as the board heats up`,
      at: { node, property: isFlagged ? 'pwms' : LEVELS },
      affects: [node],
      fix: isFlagged ? 'take PWM_POLARITY_INVERTED out' : `set ${LEVELS} = <${inverted?.join(' ')}>`,
    };
  }
}
