import { boot, findNode } from '@sdk/board';
import { formatExplanation } from '@sdk/report';
import { EXIT, UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { loadBoard, bootOptionsFrom, type BoardInput } from './board-input.js';

export interface WhyFlags extends BoardInput {
  readonly json?: boolean;
}

export async function runWhy(name: string, file: string, flags: WhyFlags): Promise<void> {
  const { tree, firmware } = loadBoard(file, flags);
  const { node, problem } = findNode(tree, name);
  if (!node) throw new UsageError(problem);

  const explanation = boot(tree, { ...(await bootOptionsFrom(flags)), firmware }).explain(node);
  if (flags.json) stdout.write(`${JSON.stringify({ schemaVersion: 1, ...explanation }, null, 2)}\n`);
  else if (explanation.chain.length + explanation.findings.length === 0)
    stdout.write(`${node.path} is not a device, nor part of one\n`);
  else stdout.write(formatExplanation(explanation, { color: stdout.wantsColor }));
  process.exitCode = explanation.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
