import type { FindingReport } from '@sdk/board';

/** The findings of one board, as `bringup check` reports them. */
export interface CheckedBoard {
  readonly file: string;
  readonly findings: readonly FindingReport[];
  /** Why the tree could not be read. It then has no findings, which does not make it clean. */
  readonly error?: string;
}

/** A finding as plain text, for places that show no excerpt. */
export function describeFinding({ message, node, affects, fix }: FindingReport): string {
  const others = affects.filter((path) => path !== node);
  const lines = [message, `Node: ${node}`];
  if (others.length > 0) lines.push(`Affects: ${others.slice(0, 10).join(', ')}${others.length > 10 ? ', …' : ''}`);
  if (fix !== undefined) lines.push(`Fix: ${fix}`);
  return lines.join('\n');
}
