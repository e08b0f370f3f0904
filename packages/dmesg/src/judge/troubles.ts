import type { FindingReport } from '@sdk/diagnosis';
import type { Sighting } from '../read/boot.js';
import type { Evidence, Subject } from './evidence.js';
import { logFinding } from './finding.js';
import { chainFrom, downIn } from './waits.js';

function counts(evidence: Evidence, subject: Subject, { trouble, lines }: Sighting): boolean {
  if (trouble.id !== 'log-firmware-missing') return true;
  // Drivers try several names, and a fallback may still find the file.
  const proof = evidence.proofOf(subject)?.line;
  const isRecovered = proof !== undefined && (proof.file !== lines[0]?.file || proof.line > (lines[0]?.line ?? 0));
  return evidence.matters(subject) && !isRecovered;
}

/** A finding for each message that a driver's own package knows. It speaks for the failure of that device too. */
export function troublesOf(evidence: Evidence, subject: Subject): FindingReport[] {
  const sightings = [...(subject.logged?.sightings.values() ?? [])].filter((each) => counts(evidence, subject, each));
  if (sightings.length === 0) return [];
  const host = evidence.hostOf(subject);
  const name = host === subject || !host.node ? subject.name : `${subject.name}, on ${host.name},`;
  const state = evidence.downStateOf(subject);
  const waiting = state ? downIn(evidence).filter((each) => chainFrom(evidence, each).includes(subject)) : [];
  return sightings.map(({ trouble, groups, lines }) => {
    const filled = (text: string) => text.replace(/\{(\w+)\}/g, (whole, group: string) => groups[group] ?? whole);
    const { id, says, causes, next } = trouble;
    const severity = waiting.some((each) => each !== subject) ? 'error' : trouble.severity;
    return logFinding(
      { name, node: host.node },
      { id, severity, says: filled(says), causes: causes.map(filled), next: filled(next) },
      [...lines, state?.line],
      [host, ...waiting],
    );
  });
}
