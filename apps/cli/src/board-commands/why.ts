import { boot, findNode } from '@sdk/board/lazy';
import { formatExplanation } from '@sdk/report/text';
import { EXIT, UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { refuseSecondStandardInput } from '../tree-commands/outputs.js';
import { withoutKnownFindings, type AgainstFlags } from './against.js';
import { loadBoard, bootOptionsFrom } from './board-input.js';
import { logOptionFrom } from './dmesg.js';

export interface WhyFlags extends AgainstFlags {
  readonly json?: boolean;
}

export async function runWhy(name: string, file: string, flags: WhyFlags): Promise<void> {
  refuseSecondStandardInput([file, flags.against ?? [], flags.overlay ?? [], flags.dmesg ?? []].flat());
  const { tree, firmware, logs } = await loadBoard(file, flags);
  const options = await bootOptionsFrom(flags);
  const board = await boot(tree, { ...options, firmware, ...(await logOptionFrom(logs, flags, options)) });
  const { node, problem } = findNode(board.tree, name);
  if (!node) throw new UsageError(problem);

  const whole = board.explain(node);
  const explanation = (await withoutKnownFindings(flags))(whole);
  if (flags.json) stdout.write(`${JSON.stringify({ schemaVersion: 1, ...explanation }, null, 2)}\n`);
  else if (whole.chain.length + whole.findings.length === 0)
    stdout.write(`${node.path} is not a device, nor part of one\n`);
  else stdout.write(formatExplanation(explanation, { color: stdout.wantsColor }));
  process.exitCode = explanation.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}
