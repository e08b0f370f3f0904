// Devices that fail or wait on the board, though not here: one finding for each first cause.
import type { LogTrouble } from '@sdk/core';
import type { FindingReport } from '@sdk/diagnosis';
import type { State } from '../read/boot.js';
import { isController, type Evidence, type Subject } from './evidence.js';
import { few, logFinding } from './finding.js';
import { I2C_NAME, PLATFORM_NAME } from './names.js';
import { chainFrom, downIn, familyOf, suspectsIn } from './waits.js';

type Advice = Omit<LogTrouble, 'severity'>;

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

const isOnSerialBus = ({ node, name }: Subject) =>
  node ? /^(?:i2c|spi)/.test(node.parent?.name ?? '') : I2C_NAME.test(name);
const driverFor = ({ node, name }: Subject) => `driver for ${node?.compatible[0] ?? name}`;

/** What the command line keeps from running. */
export function blacklisted({ boot }: Evidence): string[] {
  const words = boot.landmarks.get('command line')?.value.match(/\S*(?:initcall|module|modprobe)[._]blacklist=\S+/g);
  return words ? [`the command line keeps its driver from running: it has ${words.join(' ')}`] : [];
}

function failed(subject: Subject, { errno = '', isGuess }: State): Advice {
  const fails = isGuess
    ? 'reports an error, and the log does not show it coming up'
    : `fails on the board with ${errno}`;
  if (isOnSerialBus(subject) && errno !== 'EBUSY') {
    return {
      id: 'log-part-silent',
      says: `${fails}, like a chip that does not answer`,
      causes: [NOT_FITTED, UNPOWERED, 'its bus has no pull-ups, or its pads are set to another function'],
      next: 'look for it on the schematic and with `i2cdetect`; if it is not there, disable its node and what refers to it',
    };
  }
  return {
    id: 'log-probe-failed',
    says: fails,
    causes: [
      ...(CAUSES[errno] ?? ['the hardware does not answer as its driver expects']),
      subject.node
        ? 'the board booted another tree than this one'
        : 'the tree has a mistake, which `bringup boot TREE` would show',
    ],
    next: `find the quoted words in the source of ${subject.logged?.driver ?? 'its driver'}: they name the step that failed`,
  };
}

function missing(evidence: Evidence, roots: readonly Subject[], root: Subject, isNamed: boolean): Advice {
  const noDriver = `the kernel has no ${driverFor(root)}, or that is a module which was not loaded`;
  return {
    id: 'log-supplier-missing',
    says: isNamed
      ? `never came up on the board, and others wait for ${roots.length > 1 ? 'them' : 'it'}`
      : `probably never came up: devices wait on the board, and the tree leaves no likelier supplier`,
    causes: [
      ...blacklisted(evidence),
      ...(isOnSerialBus(root)
        ? [NOT_FITTED, noDriver, UNPOWERED]
        : [noDriver, 'its probe fails with ENODEV, which Linux does not log']),
      ...(evidence.boot.isWhole ? [] : ['it fails or waits in a part of the log that is not here']),
    ],
    next: isOnSerialBus(root)
      ? `look for it on the schematic and with \`i2cdetect\`, then check \`lsmod\` for the ${driverFor(root)}`
      : `check the kernel's configuration and \`lsmod\` for the ${driverFor(root)}`,
  };
}

function waiting(evidence: Evidence, roots: readonly Subject[], state: State, suspects: readonly Subject[]): Advice {
  const isSure = state.kind === 'pending';
  // With no tree, nothing says whose supplier one of these is.
  const strays = evidence.subjects.filter((each) => !each.node && !evidence.matters(each) && hasFailed(evidence, each));
  const [waits, was] = roots.length > 1 ? ['wait', 'were'] : ['waits', 'was'];
  return {
    id: 'log-deferred',
    says: isSure
      ? `still ${waits} for a supplier on the board`
      : `${was} waiting for a supplier, and the log has no later word`,
    causes: [
      ...blacklisted(evidence),
      ...(strays.length > 0 ? [`the supplier is one whose probe failed: ${few(strays)}`] : []),
      `the driver of a supplier is not built or not loaded${suspects.length > 0 ? `: ${few(suspects, 5)}` : ''}`,
      'a supplier is disabled, or hangs on a chip that is not fitted, such as a GPIO expander',
      ...(isSure ? [] : ['nothing: the supplier came later, and the log does not show it']),
    ],
    next: isSure ? 'look in /sys/bus/platform/devices for the supplier that has no `driver` link' : READ_DEFERRED,
  };
}

function hasFailed(evidence: Evidence, subject: Subject): boolean {
  const state = evidence.downStateOf(subject);
  return state?.kind === 'failed' && !state.isGuess;
}

/** A wait is over if what it was for came up. For a mere deferral, it is enough that its bus did. */
function isOver(evidence: Evidence, chain: readonly Subject[]): boolean {
  const [first, last] = [chain[0], chain.at(-1)];
  if (!first || !last || evidence.proofOf(last)) return true;
  const state = evidence.downStateOf(first);
  if (hasFailed(evidence, first)) return false;
  const hostsUp = evidence.subjects.flatMap((each) => (each.logged?.bus === 'usb' && evidence.proofOf(each)) || []);
  if (state?.kind === 'retrying')
    return evidence.busOf(first) === undefined || (evidence.busOf(first) === 'usb' && hostsUp.length > 0);
  // What is no controller may well go on after a complaint.
  const isPart = first.node ? !isController(first.node) : !PLATFORM_NAME.test(first.name);
  if (state?.isGuess && isPart && evidence.busOf(first) === undefined) return true;
  // With no tree, nothing says which PHY a host holds.
  const isLater = ({ seconds = 0 }: State) => seconds > (state?.seconds ?? Infinity);
  return !last.node && evidence.busOf(last) === 'usb' && hostsUp.some(isLater);
}

/** Where a device does not say what it waits for, the tree may leave one driver, or one that others wait for too. */
function withSuspects(evidence: Evidence, chains: readonly Subject[][]): Subject[][] {
  const suspectsOf = suspectsIn(evidence);
  const ends = chains.map((chain) => {
    const root = chain.at(-1);
    if (!root || !evidence.downStateOf(root)) return root ? [root] : [];
    return evidence.downStateOf(root)?.kind === 'pending' ? suspectsOf(root) : [];
  });
  const isOneDriver = (subjects: readonly Subject[]) => new Set(subjects.map(familyOf)).size === 1;
  const blamed = new Set(ends.filter(isOneDriver).flat().map(familyOf));
  return chains.flatMap((chain, index) => {
    const suspects = (ends[index] ?? []).filter((each) => blamed.has(familyOf(each)) && !chain.includes(each));
    return isOneDriver(suspects) ? suspects.map((suspect) => [...chain, suspect]) : [chain];
  });
}

/** `told` has those whose trouble has a finding already. */
export function stopped(evidence: Evidence, told: ReadonlySet<Subject>): FindingReport[] {
  const open = downIn(evidence)
    .map((subject) => chainFrom(evidence, subject))
    .filter((chain) => !chain.some((each) => told.has(each)) && !isOver(evidence, chain));
  const groups = new Map<Subject | string, Subject[][]>();
  for (const chain of withSuspects(evidence, open)) {
    const root = chain.at(-1);
    if (!root) continue;
    // One missing driver leaves all of its devices down, and those that wait for the unknown get the same advice.
    const kind = evidence.downStateOf(root)?.kind;
    const key = kind === 'failed' ? root : (kind ?? `for ${familyOf(root)}`);
    groups.set(key, [...(groups.get(key) ?? []), chain]);
  }
  return [...groups.values()].flatMap((chains) => findingOf(evidence, chains));
}

function findingOf(evidence: Evidence, chains: readonly Subject[][]): FindingReport[] {
  const roots = [...new Set(chains.flatMap((chain) => chain.at(-1) ?? []))];
  const [root] = roots;
  if (!root) return [];
  const state = evidence.downStateOf(root);
  const all = [...new Set(chains.flatMap((chain) => chain.toReversed()))];
  const states = all.map((subject) => evidence.downStateOf(subject));
  const isNamed = states.some((each) => each && evidence.awaitedBy(each) === root);
  const advice = !state
    ? missing(evidence, roots, root, isNamed)
    : state.kind === 'failed'
      ? failed(root, state)
      : waiting(evidence, roots, state, roots.flatMap(suspectsIn(evidence)));

  const isLost = (subject: Subject) =>
    (subject.node ? isController(subject.node) : evidence.busOf(subject) !== undefined) &&
    (hasFailed(evidence, subject) || evidence.downStateOf(subject)?.kind === 'pending');
  const severity = all.some(isLost) || (hasFailed(evidence, root) && starves(evidence, root)) ? 'error' : 'warning';
  const complaints = state?.kind === 'failed' ? (root.logged?.complaints.slice(-2) ?? []) : [];
  const lines = [...complaints, ...states].map((each) => each?.line);
  return [logFinding({ ...root, name: few(roots) }, { ...advice, severity }, lines, all)];
}

/** Whether a controller that is not shown to work takes something from it. */
function starves(evidence: Evidence, supplier: Subject): boolean {
  const needy = [...(evidence.run?.enabledNodes ?? [])].filter(isController).map((node) => evidence.of(node));
  const needed = new Set(needy.filter((each) => !evidence.proofOf(each)));
  for (const subject of needed) {
    if (evidence.proofOf(subject)) continue;
    for (const each of evidence.suppliersOf(subject))
      if (['phy', 'regulator', 'gpio'].includes(each.kind)) needed.add(each.subject);
  }
  return needed.has(supplier);
}
