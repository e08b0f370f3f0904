// Devices that fail or wait on the board, though not here: one finding for each first cause.
import type { LogTrouble } from '@sdk/core';
import type { FindingReport } from '@sdk/diagnosis';
import type { State } from '../read/boot.js';
import { isController, kindsIn, type Evidence, type Subject } from './evidence.js';
import { few, logFinding } from './finding.js';
import { I2C_NAME } from './names.js';
import { chainFrom } from './waits.js';

const READ_DEFERRED = 'read /sys/kernel/debug/devices_deferred on the board, and give it with another --dmesg';
const NOT_FITTED = 'it is not fitted on this board, or is at another address';
const UNPOWERED = 'it has no power, or is held in reset';
const CAUSES: Readonly<Record<string, readonly string[]>> = {
  ETIMEDOUT: [
    'the block has no power or no clock, so it never became ready',
    "a supplier's driver had not been loaded when the deferred probe time-out passed",
  ],
  EINVAL: ["this kernel's driver wants another binding than the tree follows", 'the firmware refuses a setting'],
  ENOENT: ["this kernel's driver asks for a name that the tree lacks", 'a firmware file is missing'],
  EBUSY: ['another driver holds one of its GPIO lines, interrupts or ranges'],
  ENOMEM: ['its DMA memory or an address window could not be had'],
};

const isOnSerialBus = ({ node, name }: Subject) => (node ? /^(?:i2c|spi)/.test(node.parent?.name ?? '') : I2C_NAME.test(name));
const driverFor = ({ node, name }: Subject) => `driver for ${node?.compatible[0] ?? name}`;

/** What the command line keeps from running. */
export function blacklisted({ boot }: Evidence): string[] {
  const words = boot.landmarks.get('command line')?.value.match(/\S*(?:initcall|module|modprobe)[._]blacklist=\S+/g);
  return words ? [`the command line keeps its driver from running: it has ${words.join(' ')}`] : [];
}

function failed(subject: Subject, { errno = '' }: State): Omit<LogTrouble, 'severity'> {
  if (isOnSerialBus(subject) && errno !== 'EBUSY') {
    return {
      id: 'log-part-silent',
      says: `fails on the board with ${errno}, as a chip does that does not answer`,
      causes: [NOT_FITTED, UNPOWERED, 'its bus has no pull-ups, or its pads are set to another function'],
      next: 'look for it on the schematic and with `i2cdetect`; if it is not there, disable its node and what refers to it',
    };
  }
  return {
    id: 'log-probe-failed',
    says: `fails on the board with ${errno}`,
    causes: [
      ...(CAUSES[errno] ?? ['the hardware does not answer as its driver expects']),
      subject.node ? 'the board booted another tree than this one' : 'the tree has a mistake, which `bringup boot TREE` would show',
    ],
    next: `find the quoted words in the source of ${subject.logged?.driver ?? 'its driver'}: they name the step that failed`,
  };
}

function missing(evidence: Evidence, roots: readonly Subject[], root: Subject): Omit<LogTrouble, 'severity'> {
  const noDriver = `the kernel has no ${driverFor(root)}, or that is a module which was not loaded`;
  return {
    id: 'log-supplier-missing',
    says: `never came up on the board, and others wait for ${roots.length > 1 ? 'them' : 'it'}`,
    causes: [
      ...blacklisted(evidence),
      ...(isOnSerialBus(root) ? [NOT_FITTED, noDriver, UNPOWERED] : [noDriver, 'its probe fails with ENODEV, which Linux does not log']),
      ...(evidence.boot.isWhole ? [] : ['it fails or waits in a part of the log that is not here']),
    ],
    next: `check the kernel's configuration and \`lsmod\` for the ${driverFor(root)}`,
  };
}

function waiting(evidence: Evidence, subject: Subject, state: State): Omit<LogTrouble, 'severity'> {
  const kinds: string[] = kindsIn(state.reason);
  const suspects = evidence
    .suppliersOf(subject)
    .filter(({ subject, kind }) => !evidence.proofOf(subject) && (kinds.length > 0 ? kinds.includes(kind) : kind !== 'interrupt'))
    .map((supplier) => supplier.subject)
    .filter(({ node }) => !node?.compatible.includes('simple-bus'));
  const isSure = state.kind === 'pending';
  return {
    id: 'log-deferred',
    says: isSure ? 'still waits for a supplier on the board' : 'was waiting for a supplier when the log last spoke of it',
    causes: [
      ...blacklisted(evidence),
      `the driver of a supplier is not built or not loaded${suspects.length > 0 ? `: ${few(suspects, 5)}` : ''}`,
      'a supplier is disabled, or hangs on a chip that is not fitted, such as a GPIO expander',
      ...(isSure ? [] : ['nothing: the supplier came later, and the log does not show it']),
    ],
    next: isSure ? 'look in /sys/bus/platform/devices for the supplier that has no `driver` link' : READ_DEFERRED,
  };
}

/** A wait is over if what it was for came up. For a mere deferral, it is enough that its bus did. */
function isOver(evidence: Evidence, chain: readonly Subject[]): boolean {
  const [first, last] = [chain[0], chain.at(-1)];
  if (!first || !last || evidence.proofOf(last)) return true;
  const state = evidence.downStateOf(first);
  if (state?.kind === 'failed') return false;
  const hostsUp = evidence.subjects.flatMap((each) => (each.logged?.bus === 'usb' && evidence.proofOf(each)) || []);
  if (state?.kind === 'retrying') return evidence.busOf(first) === undefined || (evidence.busOf(first) === 'usb' && hostsUp.length > 0);
  // With no tree, nothing says which PHY a host holds.
  const isLater = ({ seconds = 0 }: State) => seconds > (state?.seconds ?? Infinity);
  return !last.node && evidence.busOf(last) === 'usb' && hostsUp.some(isLater);
}

/** `told` has those whose trouble has a finding already. */
export function stopped(evidence: Evidence, told: ReadonlySet<Subject>): FindingReport[] {
  const groups = new Map<Subject | string, Subject[][]>();
  for (const subject of evidence.subjects) {
    if (!evidence.downStateOf(subject) || !evidence.matters(subject)) continue;
    const chain = chainFrom(evidence, subject);
    const root = chain.at(-1) ?? subject;
    if (chain.some((each) => told.has(each)) || isOver(evidence, chain)) continue;
    // One missing driver leaves all of its devices down.
    const key = (!evidence.downStateOf(root) && (root.node?.compatible[0] ?? root.name.replace(/@.*/, ''))) || root;
    groups.set(key, [...(groups.get(key) ?? []), chain]);
  }

  return [...groups.values()].flatMap((chains) => {
    const roots = [...new Set(chains.flatMap((chain) => chain.at(-1) ?? []))];
    const [root] = roots;
    if (!root) return [];
    const state = evidence.downStateOf(root);
    const all = [...new Set(chains.flatMap((chain) => chain.toReversed()))];
    const isLost = (subject: Subject) =>
      (subject.node ? isController(subject.node) : evidence.busOf(subject) !== undefined) &&
      ['failed', 'pending'].includes(evidence.downStateOf(subject)?.kind ?? '');
    const trouble = !state
      ? missing(evidence, roots, root)
      : state.kind === 'failed'
        ? failed(root, state)
        : waiting(evidence, root, state);
    const severity = all.some(isLost) || (state?.kind === 'failed' && starves(evidence, root)) ? 'error' : 'warning';
    const complaints = state?.kind === 'failed' ? (root.logged?.complaints.slice(-2) ?? []) : [];
    const lines = [...complaints, ...all.map((subject) => evidence.downStateOf(subject))].map((each) => each?.line);
    return logFinding({ ...root, name: few(roots) }, { ...trouble, severity }, lines, all);
  });
}

/** Whether a controller that is not shown to work takes something from it. */
function starves(evidence: Evidence, supplier: Subject): boolean {
  const needy = [...(evidence.run?.enabledNodes ?? [])].filter(isController).map((node) => evidence.of(node));
  const needed = new Set(needy.filter((each) => !evidence.proofOf(each)));
  for (const subject of needed) {
    if (evidence.proofOf(subject)) continue;
    for (const each of evidence.suppliersOf(subject)) if (['phy', 'regulator', 'gpio'].includes(each.kind)) needed.add(each.subject);
  }
  return needed.has(supplier);
}
