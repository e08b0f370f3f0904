import type { Explanation, ExplanationStep } from '@sdk/board';
import { leftOutLines, type Comparison } from '../comparison.js';
import { formatFinding } from './finding.js';
import { plain, styleFor, type TextOptions } from './style.js';

/** EFAULT stands for an oops, a bus error or an endless loop, from which Linux does not return. */
export const failureOf = (errno: string | undefined): string =>
  `failed with ${errno}${errno === 'EFAULT' ? ' (the kernel crashes or hangs here)' : ''}`;

function stateOf({ status, errno, driver }: ExplanationStep): string {
  if (status === 'failed') return failureOf(errno);
  if (status === 'up') return `is up (${driver})`;
  return status === 'assumed' ? 'is assumed to come up (not simulated)' : `is ${status}`;
}

/** The chain from one device to its first cause, and then the findings that bear on it. */
export function formatExplanation(
  { chain, findings, against }: Explanation & { readonly against?: Comparison },
  options: TextOptions = {},
): string {
  const style = styleFor(options);
  const lines = chain.flatMap((step, depth) => {
    const indent = '   '.repeat(Math.max(0, depth - 1));
    const head = `${depth > 0 ? `${indent}└─ ` : ''}${style.bold(plain(step.path))} ${stateOf(step)}`;
    if (step.because === undefined) return head;
    const { location } = step;
    const where = location ? style.dim(` (${plain(location.file)}:${location.line})`) : '';
    return [head, `${'   '.repeat(depth)}${plain(step.because)}${where}`];
  });
  const shown = findings.map((finding) => formatFinding(finding, options));
  return `${[lines.join('\n'), ...shown, ...leftOutLines([against])].join('\n\n')}\n`;
}
