import type { FindingReport, LogLine } from '@sdk/diagnosis';
import type { DtNode } from '@sdk/dt';
import type { Run } from '@sdk/run';
import { isController, type Evidence } from './evidence.js';
import { logFinding } from './finding.js';
import { PLATFORM_NAME } from './names.js';

interface Sign {
  readonly says: string;
  readonly line: LogLine;
  readonly node: DtNode;
}

const tidy = (text: string) => text.replace(/\s+/g, ' ').trim();

function* signsIn(evidence: Evidence, { tree, enabledNodes }: Run, findings: readonly FindingReport[]): Iterable<Sign> {
  const logged = evidence.boot.landmarks.get('model');
  const model = tree.root.string('model') ?? tree.root.compatible[0];
  // Some firmware adds the board's revision.
  const isSame = (value: string) => [value, value.replace(/ Rev [\w.]+$/, '')].includes(tidy(model ?? ''));
  if (logged && model !== undefined && !isSame(tidy(logged.value))) {
    yield { says: `its model is "${logged.value}", and this tree's is "${model}"`, line: logged.line, node: tree.root };
  }

  const blamed = findings.flatMap((finding) => [finding, ...finding.related]).map(({ node }) => node);
  for (const subject of evidence.subjects) {
    const { node, logged } = subject;
    if (!logged || logged.name.startsWith('0x')) continue;
    if (!node) {
      const isHost = logged.bus !== undefined && PLATFORM_NAME.test(logged.name);
      if (isHost) yield { says: `it has ${logged.name}, which this tree lacks`, line: logged.first, node: tree.root };
      continue;
    }
    // Bootloaders switch other devices on, such as displays and cameras.
    const counts = isController(node) || evidence.matters(subject) || logged.state?.kind === 'failed';
    const isSure = evidence.ties.get(logged)?.isExact || isController(node);
    if (!enabledNodes.has(node) && isSure && (counts || blamed.includes(node.path))) {
      yield { says: `it has ${logged.name}, which this tree disables`, line: logged.first, node };
    }
  }
}

/** Undefined unless the log shows that the board booted another tree. */
export function otherTree(evidence: Evidence, run: Run, findings: readonly FindingReport[]): FindingReport | undefined {
  const signs = [...signsIn(evidence, run, findings)];
  const [first] = signs;
  if (!first) return undefined;
  return logFinding(
    { name: 'the log', node: first.node },
    {
      id: 'log-other-tree',
      severity: 'error',
      says: `is of another tree: ${first.says}`,
      causes: [
        'the edit was never booted: the bootloader takes its tree from another file, or from a partition',
        'the bootloader changes the tree, with an overlay that was not given here',
        'the log is older than the edit, or of another board',
      ],
      next: 'copy /sys/firmware/fdt from the board, and compare it with this tree by `bringup diff`; in extlinux.conf, look for the FDT line',
    },
    signs.map(({ line }) => line),
  );
}
