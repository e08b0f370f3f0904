import { closestName } from '@sdk/dt';
import { findingCatalogue, type FindingDoc } from '@sdk/report';
import { UsageError } from '../exit.js';

const WIDTH = 100;

export function docFor(id: string): FindingDoc {
  const doc = Object.hasOwn(findingCatalogue, id) ? findingCatalogue[id] : undefined;
  if (doc) return doc;
  const near = closestName(id, Object.keys(findingCatalogue));
  throw new UsageError(
    `no finding has the ID "${id}"; ${near ? `did you mean ${near}?` : '`bringup explain` lists them'}`,
  );
}

const wrapped = (text: string) => text.replace(new RegExp(`(.{1,${WIDTH}})(?: +|$)`, 'g'), '$1\n');

export function runExplain(id: string | undefined): void {
  if (id !== undefined) {
    const { summary, explanation } = docFor(id);
    process.stdout.write(`${id}: ${summary}\n\n${wrapped(explanation)}`);
    return;
  }
  const ids = Object.keys(findingCatalogue).sort();
  const width = Math.max(...ids.map(({ length }) => length));
  process.stdout.write(ids.map((each) => `${each.padEnd(width)}  ${docFor(each).summary}\n`).join(''));
}
