// What a log makes of each of our own findings. In doubt, a finding is neither confirmed nor withdrawn.
import type { Device } from '@sdk/core';
import { holdUpOf, type BootReport, type FindingReport, type LogLine } from '@sdk/diagnosis';
import { isDown, isPciBridge, type Run } from '@sdk/run';
import { isController, kindsIn, type Evidence, type Subject } from './evidence.js';
import { few, quoted } from './finding.js';
import { hasCard } from './links.js';
import { chainFrom } from './waits.js';

/** Linux does not log a probe that fails with these. */
const UNLOGGED = ['ENODEV', 'ENXIO'];
/** A probe can fail with these after it has registered its bus. */
const LATE = ['EBUSY', 'ETIMEDOUT', 'EFAULT', 'EIO'];

type Lines = (LogLine | undefined)[];
/** Lines that bear a finding out, and whether they prove it. */
interface Support {
  readonly isProof: boolean;
  readonly lines: Lines;
}

function rootOf(device: Device): Device {
  const chain = new Set([device]);
  for (const each of chain) chain.add(holdUpOf(each) ?? each);
  return [...chain].at(-1) ?? device;
}

export class Predictions {
  /** The devices whose trouble on the board one of our findings accounts for. */
  readonly explained = new Set<Subject>();
  /** Set where the log has other names for the nodes, so that it may be of another tree. */
  private readonly isDoubtful: boolean;

  constructor(
    private readonly evidence: Evidence,
    private readonly run: Run,
    private readonly report: BootReport,
  ) {
    this.isDoubtful = [...evidence.ties.values()].some(({ node, isExact }) => !isExact && isController(node));
  }

  judge(finding: FindingReport): FindingReport {
    if (finding.severity === 'note') return finding;
    const devices = this.devicesOf(finding);
    const down = devices.filter((device) => isDown(device) && this.isCauseOf(finding, device));
    const dead = finding.severity === 'error' ? devices.filter((device) => this.isDead(device)) : [];

    const supports = [this.overDown(down), ...dead.map((device) => this.overDead(device)), this.overFaults(devices)];
    const found = supports.filter((each) => each !== undefined);
    if (found.length > 0) {
      const isConfirmed = !this.isDoubtful && found.some(({ isProof }) => isProof);
      const lines = quoted(found.flatMap((each) => each.lines));
      return { ...finding, log: { verdict: isConfirmed ? 'confirmed' : 'consistent', lines } };
    }
    const working = this.isDoubtful
      ? []
      : down.length > 0
        ? this.refutation(finding, down)
        : this.linked(dead, devices);
    if (working.length === 0) return finding;
    const proofs = working.map((subject) => (down.length > 0 ? this.evidence.proofOf(subject) : subject.logged?.link));
    return {
      ...finding,
      severity: 'note',
      message: `our prediction is wrong for this kernel, or the log is older than the tree: it shows ${few(working)} working, though ${finding.message}`,
      log: { verdict: 'contradicted', lines: quoted(proofs.map((proof) => proof?.line)) },
    };
  }

  private subjectOf({ node }: Device): Subject {
    return this.evidence.of(node ?? this.run.tree.root);
  }

  private devicesOf({ affects }: FindingReport): Device[] {
    const { tree, kernel } = this.run;
    const nodes = affects.flatMap((path) => tree.find(path) ?? []);
    return [...new Set(nodes.flatMap((node) => kernel.topology.ownerOf(node) ?? []))];
  }

  /** A device may suffer from several mistakes, of which the log shows only the one that stops its probe. */
  private isCauseOf(finding: FindingReport, device: Device): boolean {
    const { error, node } = rootOf(device);
    const rivals = this.report.findings.filter(
      ({ severity, affects }) => severity !== 'note' && affects.includes(node?.path ?? device.node?.path ?? ''),
    );
    const raised = rivals.filter(({ id }) => id === (error?.finding?.id ?? 'supplier-disabled'));
    const causes = raised.length > 0 ? raised : rivals.filter(({ severity }) => severity === 'error');
    return causes.length === 1 && causes[0] === finding;
  }

  /** Whether it probes here, and then finds nothing. */
  private isDead(device: Device): boolean {
    const { node, status } = device;
    if (!node || status !== 'bound' || !isController(node)) return false;
    const { usb, pci, devices } = this.report;
    const found = [...usb, ...pci.filter(({ address }) => !/:00:\w+\.\d$/.test(address))];
    const isSimulated = devices.some(({ path, status }) => path === node.path && status === 'up');
    const isEmpty = isPciBridge(node) && hasCard(this.run, node) === false;
    return isSimulated && !isEmpty && !found.some(({ controller }) => controller === node.path);
  }

  private overDown(down: readonly Device[]): Support | undefined {
    const { evidence } = this;
    const roots = [...new Set(down.map(rootOf))];
    const matches = roots.map((root) => this.overRoot(root));
    // Where the board stops for another reason, the devices behind it say nothing of ours.
    const ends = new Set(roots.filter((_, index) => matches[index] !== 'differs').map((root) => this.subjectOf(root)));
    const ours = new Set(
      down.filter((device) => ends.has(this.subjectOf(rootOf(device)))).map((each) => this.subjectOf(each)),
    );
    const waiting = [...ours].filter((subject) => {
      const state = evidence.downStateOf(subject);
      const last = chainFrom(evidence, subject).at(-1) ?? subject;
      const isOff = last.node !== undefined && !this.run.enabledNodes.has(last.node);
      return state && (ends.has(subject) || (state.kind !== 'failed' && (ours.has(last) || ends.has(last) || isOff)));
    });
    const found = matches.filter((match) => typeof match === 'object');
    if (found.length + waiting.length === 0) return undefined;
    // Most boots defer and get over it.
    const isOver = [...ours].some((subject) => evidence.proofOf(subject));
    if (
      isOver &&
      !found.some(({ isProof }) => isProof) &&
      waiting.every((each) => evidence.downStateOf(each)?.kind === 'retrying')
    ) {
      return undefined;
    }
    for (const subject of [...ends, ...waiting]) this.explained.add(subject);
    const lines = [...found.flatMap((each) => each.lines), ...waiting.map((each) => evidence.downStateOf(each)?.line)];
    return { isProof: found.some(({ isProof }) => isProof), lines };
  }

  /** Whether the first device to stop does so on the board as it does here. Undefined where the log is silent. */
  private overRoot(root: Device): Support | 'differs' | undefined {
    const { evidence } = this;
    const subject = this.subjectOf(root);
    if (evidence.proofOf(subject)) return undefined;
    const state = evidence.downStateOf(subject);
    const complaints = subject.logged?.complaints ?? [];
    if (root.status === 'failed') {
      const errno = root.error?.errno ?? '';
      const own = complaints.findLast((complaint) => complaint.errno === errno);
      if (state?.isGuess) return own ? { isProof: UNLOGGED.includes(errno), lines: [own.line] } : 'differs';
      if (state?.kind === 'pending' || (state?.kind === 'failed' && state.errno !== errno)) return 'differs';
      if (state?.kind === 'failed') {
        const isOther = subject.logged?.sightings.has('log-firmware-missing');
        return isOther
          ? 'differs'
          : { isProof: true, lines: [...complaints.slice(-2).map(({ line }) => line), state.line] };
      }
      return own && { isProof: UNLOGGED.includes(errno), lines: [own.line] };
    }
    if (!state) return undefined;
    if (state.kind === 'failed') return 'differs';

    const { supplier, via } = root.missing ?? {};
    const { topology } = this.run.kernel;
    const awaited = evidence.awaitedBy(state);
    const expected = typeof supplier === 'object' ? (topology.ownerOf(supplier)?.node ?? supplier) : undefined;
    const kind = via && topology.linksOf(via.node).find(({ property }) => property === via.property)?.kind;
    const kinds = kindsIn(state.reason);
    const isOther = awaited ? awaited.node !== expected : kind && kinds.length > 0 && !kinds.includes(kind);
    if (isOther) return state.kind === 'pending' ? 'differs' : undefined;
    // It may as well wait for another supplier that is down.
    const isAlone = chainFrom(evidence, subject).length === 1 || awaited !== undefined;
    if (!isAlone && state.kind === 'pending') return 'differs';
    const isLasting = state.kind === 'pending' || evidence.boot.isWhole;
    return { isProof: isAlone && isLasting && (awaited !== undefined || !this.hasOtherWaits()), lines: [state.line] };
  }

  /** Whether devices that come up here wait for the unknown on the board. That may hold ours up too. */
  private hasOtherWaits(): boolean {
    const { evidence, run } = this;
    return evidence.subjects.some((subject) => {
      const state = evidence.downStateOf(subject);
      const isUpHere = subject.node && run.kernel.topology.ownerOf(subject.node)?.status === 'bound';
      return state?.kind === 'pending' && isUpHere && evidence.matters(subject) && !evidence.awaitedBy(state);
    });
  }

  /** A link that is down proves something only where a card is known to be in the slot. */
  private overDead(device: Device): Support | undefined {
    const { evidence, run } = this;
    const subject = this.subjectOf(device);
    const { link, sightings } = subject.logged ?? {};
    const died = sightings?.get('log-controller-died');
    if (!died && link?.isUp !== false) return undefined;
    this.explained.add(subject);
    if (died) return { isProof: !evidence.downStateOf(subject), lines: died.lines };
    return { isProof: subject.node !== undefined && hasCard(run, subject.node) === true, lines: [link?.line] };
  }

  /** A fault at the address of a device that has a bus error here, or of one of its suppliers. */
  private overFaults(devices: readonly Device[]): Support | undefined {
    const { evidence } = this;
    const down = devices.filter(isDown);
    const near = down.flatMap((device) => {
      const subject = this.subjectOf(device);
      const phys = evidence.suppliersOf(subject).filter(({ kind }) => kind === 'phy');
      return [subject.node, ...phys.map((each) => each.subject.node)];
    });
    const faults = evidence.subjects.filter(
      ({ node, logged }) => node && near.includes(node) && logged?.sightings.has('log-bus-fault'),
    );
    if (faults.length === 0) return undefined;
    const isProof = down.some(({ error }) => error?.errno === 'EFAULT');
    if (isProof) for (const subject of faults) this.explained.add(subject);
    return { isProof, lines: faults.flatMap(({ logged }) => logged?.sightings.get('log-bus-fault')?.lines ?? []) };
  }

  /** The devices that the log shows to work, if that clears all which the finding takes down. */
  private refutation({ property }: FindingReport, down: readonly Device[]): Subject[] {
    const { evidence } = this;
    const isShownUp = (device: Device) => {
      const proof = evidence.proofOf(this.subjectOf(device));
      const isLate = LATE.includes(device.error?.errno ?? '') || property?.startsWith('interrupt') === true;
      return proof !== undefined && (proof.kind === 'works' || device.status !== 'failed' || !isLate);
    };
    const up = down.filter(isShownUp);
    // A device that never prints is cleared with one that waited for the same thing.
    const cleared = new Set(up.map(rootOf));
    const isCleared = (device: Device) =>
      up.includes(device) || (cleared.has(rootOf(device)) && !(device.node && isPciBridge(device.node)));
    const isShownDown = (device: Device) => {
      const state = evidence.downStateOf(this.subjectOf(device));
      return state !== undefined && state.kind !== 'retrying';
    };
    if (!down.every(isCleared) || down.some(isShownDown)) return [];
    const subjects = up.map((device) => this.subjectOf(device));
    return subjects.toSorted((one, other) => Number(!one.logged?.state) - Number(!other.logged?.state));
  }

  /** For a finding that only keeps links down here: the controllers, if each has its link up on the board. */
  private linked(dead: readonly Device[], all: readonly Device[]): Subject[] {
    const subjects = dead.map((device) => this.subjectOf(device));
    const isAll = all.every((device) => dead.includes(device) || !device.node || !isController(device.node));
    // With several ports, the link that is up may be another one.
    const hasOnePort = ({ node }: Subject) => (node?.children.filter(isPciBridge).length ?? 0) <= 1;
    return isAll && subjects.every((each) => each.logged?.link?.isUp && hasOnePort(each)) ? subjects : [];
  }
}
