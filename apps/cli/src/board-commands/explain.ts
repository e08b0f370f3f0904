import { knownFindings } from '@sdk/board';
import { closestName } from '@sdk/dt';
import { formatLogVerdict, type Catalogue, type FindingDoc } from '@sdk/report';
import { EXIT, UsageError } from '../exit.js';
import { stdout } from '../output.js';
import { refuseSecondStandardInput } from '../tree-commands/outputs.js';
import { logsFrom, readLogs, type DmesgFlags } from './dmesg.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

const WIDTH = 100;

export function docFor(id: string, catalogue: Catalogue): FindingDoc {
  const doc = Object.hasOwn(catalogue, id) ? catalogue[id] : undefined;
  if (doc) return doc;
  const near = closestName(id, Object.keys(catalogue));
  throw new UsageError(
    `no finding has the ID "${id}"; ${near ? `did you mean ${near}?` : '`bringup explain` lists them'}`,
  );
}

const wrapped = (text: string) => text.replace(new RegExp(`(.{1,${WIDTH}})(?: +|$)`, 'g'), '$1\n');

export interface ExplainFlags extends PluginFlags, DmesgFlags {
  readonly json?: boolean;
}

async function explainLog(flags: ExplainFlags): Promise<void> {
  refuseSecondStandardInput(flags.dmesg ?? []);
  const verdict = (await readLogs(logsFrom(flags) ?? [], flags, await pluginOptionsFrom(flags))).explain();
  if (flags.json) stdout.write(`${JSON.stringify({ schemaVersion: 1, ...verdict }, null, 2)}\n`);
  else stdout.write(formatLogVerdict(verdict, { color: stdout.wantsColor }));
  process.exitCode = verdict.findings.some(({ severity }) => severity === 'error') ? EXIT.findings : EXIT.clean;
}

export async function runExplain(id: string | undefined, flags: ExplainFlags): Promise<void> {
  if (flags.dmesg && id !== undefined)
    throw new UsageError(`give an ID or --dmesg, and not both; with a tree, it is \`bringup boot ${id} --dmesg FILE\``);
  if (flags.dmesg) return explainLog(flags);
  if (flags.json) throw new UsageError('--json goes with --dmesg');
  const catalogue = knownFindings(await pluginOptionsFrom(flags));
  if (id !== undefined) {
    const { summary, explanation } = docFor(id, catalogue);
    stdout.write(`${id}: ${summary}\n\n${wrapped(explanation)}`);
    return;
  }
  const ids = Object.keys(catalogue).sort();
  const width = Math.max(...ids.map(({ length }) => length));
  stdout.write(ids.map((each) => `${each.padEnd(width)}  ${docFor(each, catalogue).summary}\n`).join(''));
}
