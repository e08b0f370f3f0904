import type { FindingReport } from '@sdk/board';
import { boot } from '@sdk/board/lazy';
import { compareFindings, type Comparison } from '@sdk/report/text';
import { UsageError } from '../exit.js';
import { stderr } from '../output.js';
import { loadBoard, type BoardInput } from './board-input.js';
import { pluginOptionsFrom } from './plugins.js';

export interface AgainstFlags extends BoardInput {
  readonly against?: string;
}

type Narrow = <Report extends { readonly findings: readonly FindingReport[] }>(
  report: Report,
) => Report & { readonly against?: Comparison };

/** Boots the tree of `--against`, and gives a function that takes its findings out of a report. */
export async function withoutKnownFindings(flags: AgainstFlags): Promise<Narrow> {
  const { against: file, include, define, plugin, boardId } = flags;
  if (file === undefined) return (report) => report;
  // The other flags describe the user's own board. Given to both, a mistake in one of them would cancel out.
  const shared = { include, define, plugin, boardId, say: (text: string) => stderr.writeLine(`--against: ${text}`) };
  const options = await pluginOptionsFrom(shared);
  try {
    const { tree, firmware } = await loadBoard(file, shared);
    const { findings } = (await boot(tree, { ...options, firmware })).report();
    return (report) => ({ ...report, ...compareFindings(report.findings, { file, findings }) });
  } catch (error) {
    if (!(error instanceof Error) || !['DtError', 'UsageError'].includes(error.name)) throw error;
    throw new UsageError(`the tree of --against cannot be used:\n${error.message}`);
  }
}
