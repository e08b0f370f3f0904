import type { BootReport, FindingReport } from '@sdk/diagnosis';
import type { DtNode } from '@sdk/dt';
import { isWithin, type Run } from '@sdk/run';
import type { Link } from '../read/boot.js';
import type { Evidence, Subject } from './evidence.js';
import { few, logFinding } from './finding.js';

const slotsOf = (run: Run | undefined, node: DtNode) =>
  run?.schematic?.pcie?.filter(({ port }) => isWithin(port, node));

/** Undefined where no wiring file lists the slots. */
export const hasCard = (run: Run | undefined, node: DtNode): boolean | undefined =>
  slotsOf(run, node)?.some(({ card }) => card !== 'none');

export const worded = ({ gen, width }: Link) => `Gen ${gen} x${width}`;

const NEVER_TRAINED = [
  'the card has no power, or PERST# is never released',
  'the boot firmware gives these lanes to another controller',
  'the reference clock does not reach the card, or CLKREQ# floats',
  'the card is not seated, or TX and RX are swapped',
];
const MEASURE =
  "measure the slot's 3.3 V, PERST# and the clock during boot; then try max-link-speed = <1> and another card";

export function linksDown({ run }: Evidence, subjects: readonly Subject[]): FindingReport[] {
  const down = subjects.filter(({ logged }) => logged?.link?.isUp === false && logged.state?.kind !== 'failed');
  const withCard = down.filter(({ node }) => node && hasCard(run, node));
  const unknown = down.filter(({ node }) => !node || hasCard(run, node) === undefined);
  const findings = withCard.map((subject) =>
    logFinding(
      subject,
      {
        id: 'log-link-down',
        severity: 'error',
        says: 'has no link on the board, though the wiring file has a card in its slot',
        causes: NEVER_TRAINED,
        next: MEASURE,
      },
      [subject.logged?.link?.line],
      [subject],
    ),
  );
  const [first] = unknown;
  if (!first) return findings;
  const note = logFinding(
    { ...first, name: few(unknown) },
    {
      id: 'log-link-down',
      severity: 'note',
      says: `${unknown.length > 1 ? 'have' : 'has'} no link on the board, as with any empty slot`,
      causes: ['the slot is empty', ...NEVER_TRAINED],
      next: `if it has a card, ${MEASURE}`,
    },
    unknown.map(({ logged }) => logged?.link?.line),
    unknown,
  );
  return [...findings, note];
}

/** The card on the board is not our stock one, so a link falls short only of what the log says that card can do. */
export function linkDegraded({ run }: Evidence, subject: Subject, report?: BootReport): FindingReport[] {
  const { node, logged } = subject;
  const { limited, link } = logged ?? {};
  const ports = (report?.pci ?? []).filter(
    ({ controller, address }) => controller === node?.path && address.includes(limited?.port ?? ':00:'),
  );
  const predicted = ports.length === 1 ? ports[0]?.link : undefined;
  // Many slots are made with less than a card can do.
  if (!node || !predicted) return [];
  let found: { says: string; isNarrow: boolean } | undefined;
  if (limited && limited.link.gen > 0) {
    const least = (key: keyof Link) => Math.min(limited.card[key], predicted[key]);
    const best = { gen: least('gen'), width: least('width') };
    const isNarrow = limited.link.width < best.width;
    const says = `has a ${worded(limited.link)} link on the board, though the tree and the card allow ${worded(best)}`;
    if (isNarrow || limited.link.gen < best.gen) found = { says, isNarrow };
  } else if (link?.width && link.width < predicted.width && hasCard(run, node)) {
    found = { says: `has an x${link.width} link on the board, and x${predicted.width} here`, isNarrow: true };
  }
  if (!found) return [];
  const causes = found.isNarrow
    ? [
        ...(limited ? [] : ['the card has no more lanes']),
        'the slot or an adapter has fewer lanes wired',
        'the boot firmware gives the other lanes to another controller',
        'a lane is open, or lacks a coupling capacitor',
      ]
    : [
        'this module or its firmware allows no more',
        'the signal is too poor for the higher speed, so training fell back',
        'the card slows its link while it is idle',
      ];
  const next = 'compare LnkCap and LnkSta of both ends in `lspci -vv`, then try another card';
  const severity = limited ? 'warning' : 'note';
  const trouble = { id: 'log-link-degraded', severity, says: found.says, causes, next } as const;
  return [logFinding(subject, trouble, [limited?.line ?? link?.line], [subject])];
}
