import type { Device, Finding, Severity, Site } from '@sdk/core';
import type { DeviceTree } from '@sdk/dt';
import { isAssumed, locate, nearestOf, type Rule, type Run } from '@sdk/run';
import { pciReport, pwmReport, usbReport } from './buses.js';
import { diagnose } from './causes/diagnose.js';
import type { Mistake } from './causes/mistake-index.js';
import type { BootReport, DeviceReport, FindingReport } from './report.js';
import { usbRoleReport } from './roles.js';
import { uncheckedIn } from './unchecked.js';

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** A report, with each of its findings as it was raised: on nodes of the tree, and with its candidates. */
export interface Diagnosis {
  readonly tree: DeviceTree;
  readonly report: BootReport;
  readonly raised: ReadonlyMap<FindingReport, Finding>;
}

/** The verdict on a board as it stands. `checks` are those of its wiring file. */
export const summarise = (run: Run, checks: readonly Rule[] = []): BootReport => diagnosisOf(run, checks).report;

/** The same verdict, for those who go on to fix the tree. */
export function diagnosisOf(run: Run, checks: readonly Rule[] = []): Diagnosis {
  const raised = new Map(diagnose(run, checks).map((mistake) => [findingReport(mistake), mistake.finding]));
  return { tree: run.tree, report: reportOf(run, [...raised.keys()]), raised };
}

function reportOf(run: Run, findings: FindingReport[]): BootReport {
  const { tree, chip, kernel } = run;
  const treeOrder = new Map(findings.length > 0 ? tree.nodes().map(({ path }, index) => [path, index]) : []);
  const inTreeOrder = (one: string, other: string) => (treeOrder.get(one) ?? 0) - (treeOrder.get(other) ?? 0);
  for (const { affects } of findings) affects.sort(inTreeOrder);
  findings.sort(
    (one, other) =>
      SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity) || inTreeOrder(one.node, other.node),
  );

  const usbRoles = usbRoleReport(run);
  return {
    schemaVersion: 1,
    board: { model: tree.root.string('model') ?? null, soc: chip?.name ?? null },
    ...firmwareReport(run),
    devices: [...kernel.devices].flatMap(deviceReport),
    findings,
    usb: usbReport(run),
    ...(usbRoles.length > 0 && { usbRoles }),
    pci: pciReport(run),
    pwm: pwmReport(run),
    unchecked: uncheckedIn(run),
  };
}

function firmwareReport({ firmware: { boardIds, odmdata, files } }: Run): Pick<BootReport, 'firmware'> {
  const firmware = {
    ...(boardIds && { boardIds: [...boardIds] }),
    ...(odmdata && { odmdata: { value: odmdata.value, isDefault: odmdata.isDefault === true } }),
    ...(files && { files: [...files] }),
  };
  return Object.keys(firmware).length > 0 ? { firmware } : {};
}

function deviceReport(device: Device): DeviceReport[] {
  const { node, status, missing, error, kernel } = device;
  if (!node || kernel.topology.ownerOf(node) !== device) return [];
  const report: DeviceReport = { path: node.path, compatible: [...node.compatible], status: 'disabled' };
  if (status === 'disabled' || status === 'unbound') return [report];

  if (status === 'bound') report.status = isAssumed(device) ? 'assumed' : 'up';
  else report.status = status === 'failed' ? 'failed' : 'deferred';
  if (!isAssumed(device)) report.driver = device.driver?.name;
  if (status === 'failed') report.errno = error?.errno;
  if (status === 'deferred' && missing && typeof missing.supplier !== 'string') {
    report.waitingFor = (kernel.topology.ownerOf(missing.supplier)?.node ?? missing.supplier).path;
  }
  return [report];
}

function findingReport({ finding, affects }: Mistake): FindingReport {
  const { id, severity, message, fix } = finding;
  let { at, related = [] } = finding;
  // Where two lines disagree, the user's own is the one to fix.
  const site = nearestOf([at, ...related.map((other) => other.at)]);
  const nearest = site === at ? undefined : related.find((other) => other.at === site);
  if (nearest) {
    const demoted = { at, message: at.property ? `${at.property} of ${at.node.name}` : at.node.name };
    related = [demoted, ...related.filter((other) => other !== nearest)];
    at = nearest.at;
  }

  return {
    id,
    severity,
    message,
    ...(at.property !== undefined && { property: at.property }),
    ...placeOf(at),
    related: related.map((other) => ({ ...placeOf(other.at), message: other.message })),
    affects: [...affects].map(({ path }) => path),
    ...(fix !== undefined && { fix }),
  };
}

/** A site as a report gives it. */
export function placeOf(site: Site): Pick<FindingReport, 'node' | 'location' | 'excerpt'> {
  const node = site.node.path;
  const found = locate(site);
  if (!found) return { node, location: null };
  const { file, line, column, length } = found;
  const text = site.node.tree.sourceLine(found);
  return { node, location: { file, line, column }, ...(text !== undefined && { excerpt: { text, length } }) };
}
