import type { Device, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isWithin, type Run } from '@sdk/run';
import { holdUpOf } from './causes/first-cause.js';
import type { BootReport, DeviceReport, FindingReport, Location } from './report.js';
import { placeOf } from './summarise.js';

/** One device on the way to a first cause. */
export interface ExplanationStep extends Pick<DeviceReport, 'path' | 'status' | 'driver' | 'errno'> {
  /** What leads to the next step, or what is wrong at the last. */
  because?: string;
  /** The line that says so. */
  location?: Location | null;
}

/** What `bringup why` prints. */
export interface Explanation {
  /** From the device that was asked about to the first cause. One step, if nothing holds it up. */
  chain: ExplanationStep[];
  /** Those that are on the device or under it, or that it suffers from. */
  findings: FindingReport[];
}

/** The chain of causes for the device that a node is, or is part of. */
export function explain(run: Run, report: BootReport, node: DtNode): Explanation {
  const { topology } = run.kernel;
  const at = (site: Site | undefined) => (site ? { location: placeOf(site).location } : {});

  const disabledStep = (subject: DtNode, disabled: DtNode): ExplanationStep => ({
    path: subject.path,
    status: 'disabled',
    because:
      disabled === subject
        ? `its status is "${disabled.string('status') ?? ''}"`
        : `${disabled.name} above it is disabled`,
    ...at({ node: disabled, property: 'status' }),
  });

  const entries = new Map(report.devices.map((entry) => [entry.path, entry]));
  const stepFor = ({ node: own, missing, error }: Device): ExplanationStep[] => {
    const entry = own && entries.get(own.path);
    if (!entry) return [];
    const { path, status, driver, errno } = entry;
    const step = { path, status, ...(driver && { driver }), ...(errno && { errno }) };
    if (status !== 'failed' && status !== 'deferred') return [step];
    if (!missing || error?.finding) return [{ ...step, because: error?.message, ...at(error?.finding?.at) }];
    const supplier = typeof missing.supplier === 'string' ? missing.supplier : missing.supplier.name;
    return [{ ...step, because: `it needs its ${missing.noun}, ${supplier}`, ...at(missing.via) }];
  };

  const owner = topology.ownerOf(node);
  const disabled = topology.disabledAncestorOf(node);
  const devices = new Set<Device>();
  for (let next = disabled ? undefined : owner; next && !devices.has(next); next = holdUpOf(next)) devices.add(next);
  const chain = disabled ? [disabledStep(node, disabled)] : [...devices].flatMap(stepFor);

  const last = [...devices].at(-1);
  const absent = last?.error?.finding ? undefined : last?.missing?.supplier;
  const off = typeof absent === 'object' && topology.disabledAncestorOf(absent);
  if (off) chain.push(disabledStep(absent, off));

  const findings = report.findings.filter(
    (finding) =>
      (report.dmesg?.isOfAnotherTree === true && finding === report.findings[0]) ||
      [finding, ...finding.related].some((site) => isWithin({ path: site.node }, node)) ||
      (!disabled && finding.affects.some((path) => path === owner?.node?.path)),
  );
  return { chain, findings };
}
