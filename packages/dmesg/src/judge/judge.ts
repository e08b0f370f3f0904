import type { Severity } from '@sdk/core';
import type { BootReport, Diagnosis, FindingReport } from '@sdk/diagnosis';
import type { Run } from '@sdk/run';
import type { LogVerdict } from '../kernel-log.js';
import type { Boot } from '../read/boot.js';
import { Evidence, type Subject } from './evidence.js';
import { linkDegraded, linksDown } from './links.js';
import { otherTree } from './other-tree.js';
import { Predictions } from './predictions.js';
import { silentDrivers } from './silent.js';
import { stopped } from './stopped.js';
import { summaryOf } from './summary.js';
import { troublesOf } from './troubles.js';

const MOST_TROUBLED = 100;
const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

const bySeverity = (findings: readonly FindingReport[]) =>
  findings.toSorted((one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity));

/** What goes wrong on the board, but for the devices that are `explained`. */
function boardOnly(evidence: Evidence, explained: ReadonlySet<Subject>, report?: BootReport): FindingReport[] {
  const subjects = evidence.subjects.filter((subject) => !explained.has(subject));
  const told = new Set(explained);
  const troubled = subjects.filter(({ logged }) => logged && logged.sightings.size > 0).slice(0, MOST_TROUBLED);
  const troubles = troubled.flatMap((subject) => {
    const findings = troublesOf(evidence, subject);
    if (findings.length > 0) told.add(subject);
    return findings;
  });
  return [
    ...troubles,
    ...stopped(evidence, told),
    ...(report ? silentDrivers(evidence, report) : []),
    ...linksDown(evidence, subjects),
    ...subjects.flatMap((subject) => linkDegraded(evidence, subject, report)),
  ];
}

export function judgeAlone(boot: Boot): LogVerdict {
  const evidence = new Evidence(boot);
  const findings = bySeverity(boardOnly(evidence, new Set()));
  return { findings, dmesg: summaryOf(evidence, findings) };
}

export function judgeAgainst(boot: Boot, run: Run, { tree, report, raised }: Diagnosis): Diagnosis {
  const evidence = new Evidence(boot, run);
  const other = otherTree(evidence, run, report.findings);
  if (other) {
    // This tree's nodes and lines say nothing of that log.
    const alone = judgeAlone(boot);
    const findings = [other, ...bySeverity([...report.findings, ...alone.findings])];
    const dmesg = { ...summaryOf(new Evidence(boot), findings), isOfAnotherTree: true };
    return { tree, report: { ...report, findings, dmesg }, raised };
  }

  const predictions = new Predictions(evidence, run, report);
  const judged = new Map(report.findings.map((finding) => [finding, predictions.judge(finding)]));
  const findings = bySeverity([...judged.values(), ...boardOnly(evidence, predictions.explained, report)]);
  return {
    tree,
    report: { ...report, findings, dmesg: summaryOf(evidence, findings) },
    raised: new Map([...raised].map(([finding, source]) => [judged.get(finding) ?? finding, source])),
  };
}
