import type { DmesgReport, FindingReport } from '@sdk/diagnosis';
import { isController, type Evidence, type Subject } from './evidence.js';
import { worded } from './links.js';

const STATUSES = { retrying: 'deferred', pending: 'deferred', failed: 'failed', started: 'up', works: 'up' } as const;

function statusOf(evidence: Evidence, subject: Subject): DmesgReport['devices'] {
  const { node, logged } = subject;
  const state = evidence.proofOf(subject) ?? logged?.state;
  if (!logged || logged.host || !state || !evidence.matters(subject)) return [];
  // A deferral by itself says little, and that something which a controller needs is up says nothing new.
  const isHost = node ? isController(node) : logged.bus !== undefined;
  if (state.kind === 'retrying' || state.isGuess || (STATUSES[state.kind] === 'up' && !isHost)) return [];
  const [{ errno }, { limited }] = [state, logged];
  const link = logged.link && (logged.link.isUp ? 'up' : 'down');
  return [
    {
      name: logged.name,
      ...(node && { path: node.path }),
      status: STATUSES[state.kind],
      ...(errno && { errno }),
      ...(link && { link }),
      ...(limited && { limited: `${worded(limited.link)}, of the card's ${worded(limited.card)}` }),
    },
  ];
}

export function summaryOf(evidence: Evidence, findings: readonly FindingReport[]): DmesgReport {
  const { boot } = evidence;
  const lines = [...new Set([...boot.lines, ...findings.flatMap(({ log }) => log?.lines ?? [])])];
  const order = (file: string) => boot.files.indexOf(file);
  lines.sort((one, other) => order(one.file) - order(other.file) || one.line - other.line);
  const kernel = boot.landmarks.get('version')?.value;
  return {
    files: [...boot.files],
    boots: boot.number,
    isWhole: boot.isWhole,
    isOfAnotherTree: false,
    ...(kernel !== undefined && { kernel }),
    devices: evidence.subjects.flatMap((subject) => statusOf(evidence, subject)),
    lines: lines.map((line) => {
      const owner = boot.owners.get(line);
      const subject = owner && evidence.hostOf(evidence.of(owner));
      return subject?.node && evidence.matters(subject) ? { ...line, node: subject.node.path } : line;
    }),
    omitted: boot.lineCount - lines.length,
  };
}
