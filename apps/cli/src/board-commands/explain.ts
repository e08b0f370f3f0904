import { knownFindings } from '@sdk/board';
import { closestName } from '@sdk/dt';
import type { Catalogue, FindingDoc } from '@sdk/report';
import { UsageError } from '../exit.js';
import { stdout } from '../output.js';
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

export async function runExplain(id: string | undefined, flags: PluginFlags): Promise<void> {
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
