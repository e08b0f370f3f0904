import {
  hex,
  referenceTo,
  siteOf,
  treeEdit,
  triggerOf,
  type Candidate,
  type Device,
  type EditCell,
  type Finding,
  type Site,
} from '@sdk/core';
import { ifReadable, interruptsOf, regsOf, specifiersOf, type DtNode, type RegEntry, type Specifier } from '@sdk/dt';
import { isSetAgain, rootLineOf, WIRE_LISTS, type Rule, type Run } from '@sdk/run';
import type { BlockDescription, Entry, WireDescription } from '@sdk/sim';

/** Where a node says something else of its block than the silicon does. At most one error for each property. */
function* check(run: Run): Iterable<Finding> {
  for (const device of run.kernel.devices) {
    const { node } = device;
    const block = node && run.kernel.topology.ownerOf(node) === device && run.chipMap.blockOf(node);
    if (!node || !block || device.status === 'disabled') continue;
    if (run.declined.has(node)) continue;

    const findings = [
      wrongAddress(node, block),
      wrongInterrupt(node, block),
      ...WIRE_LISTS.flatMap((list) =>
        wiresByNode(node, block[list.key]).flatMap(([holder, wires]) => wrongWires(device, holder, wires, list, run)),
      ),
      ...wrongConstants(node, block),
    ];
    if (
      (device.error?.finding?.id === 'block-not-ready' || faultsConsumer(device, block)) &&
      !findings.some((finding) => finding && finding.id !== 'wrong-unused-clock')
    )
      findings.push(misplacedController(block, run) ?? unlistedWire(node, block));
    for (const finding of findings) if (finding) yield { affects: [node], ...finding };
  }
}

/** A PHY's registers are first touched in the probe of its consumer, which is then the one to fail. */
function faultsConsumer(device: Device, { name }: BlockDescription): boolean {
  for (const { error, suppliers } of device.kernel.devices) {
    if (error?.finding?.id !== 'block-not-ready' || !suppliers.has(device)) continue;
    if (error.message.includes(`the ${name} block`)) return true;
  }
  return false;
}

/** Pairs each described entry with the one that the driver would take from the tree. */
function pair<E extends Entry, T extends { name: string | undefined; index: number }>(
  described: readonly E[] = [],
  listed: readonly T[] = [],
): [E, T][] {
  return described.flatMap((entry, position) => {
    const key = entry.listedAs ?? entry.name ?? position;
    const found = listed.find(({ name, index }) => key === name || key === index);
    return found ? [[entry, found] as [E, T]] : [];
  });
}

/** As `pair`, for wires. Where order means nothing, each gets the entry with its ID, or else one that is left over. */
function pairWires(
  block: BlockDescription | undefined,
  wires: readonly WireDescription[] = [],
  listed: readonly Specifier[] = [],
): [WireDescription, Specifier][] {
  if (!block?.takesWiresInAnyOrder) return pair(wires, listed);
  const exact = wires.map(({ id }) => listed.find(({ args }) => args[0] === id));
  const spare = listed.filter((entry) => !exact.includes(entry));
  return wires.flatMap((wire, at) => {
    const entry = exact[at] ?? spare.shift();
    return entry ? [[wire, entry]] : [];
  });
}

function called(noun: string, { name, label, listedAs }: Entry): string {
  if (typeof listedAs === 'string') return `${noun} "${listedAs}"`;
  if (name !== undefined) return `${noun} "${name}"`;
  return label === undefined ? noun : `${noun} (${label})`;
}

/** A wrong entry may equally be a right one under the wrong name. */
function namesOf(node: DtNode, property: string, entry: Entry): Finding['related'] {
  const name = entry.listedAs ?? entry.name;
  if (typeof name !== 'string') return [];
  return [{ at: { node, property }, message: `"${name}" gets its position here` }];
}

/** Puts the right cells at a site; but where only the names were overridden, it is they that are wrong. */
function unlessRenamed({ node, property = '', cell = 0 }: Site, names: string, cells: EditCell[]): Candidate[] {
  if (isSetAgain(node, names) && !isSetAgain(node, property)) return [];
  return [[treeEdit.replaceCells(node, property, cell, cells)]];
}

/** The entries of `interrupts` alone start with no phandle. */
const argumentOf = (node: DtNode, { property, cell }: Specifier, index: number): Site => ({
  node,
  property,
  cell: cell + index + Number(property !== 'interrupts'),
});

const addressCells = ({ parent }: DtNode, address: bigint): number[] =>
  [Number(address >> 32n), Number(address & 0xffffffffn)].slice(-(parent?.u32('#address-cells') ?? 2));

function rangesOf(node: DtNode, { regsVia }: BlockDescription): (RegEntry & { site: Site })[] | undefined {
  const own = (holder: DtNode) =>
    regsOf(holder).map((entry) => ({ ...entry, site: { node: holder, property: 'reg', cell: entry.cell } }));
  return ifReadable(() => {
    if (!regsVia) return own(node);
    return specifiersOf(node, { property: regsVia, cells: 0 }).flatMap(({ provider, index }) =>
      own(provider)
        .slice(0, 1)
        .map((entry) => ({ ...entry, index })),
    );
  });
}

function wrongAddress(node: DtNode, block: BlockDescription): Finding | undefined {
  for (const [range, entry] of pair(block.regs, rangesOf(node, block))) {
    if (entry.address === undefined || entry.address === BigInt(range.address)) continue;
    const other = block.regs?.find(({ address }) => BigInt(address) === entry.address);
    const onBus = BigInt(range.address) - entry.address + entry.busAddress;
    return {
      id: 'wrong-address',
      severity: 'error',
      message: `the ${called('register range', range)} of ${node.name} is at ${hex(range.address)} on this chip, not at ${hex(entry.address)}`,
      at: entry.site,
      related: block.regsVia
        ? [{ at: { node, property: block.regsVia }, message: 'that node is named here' }]
        : namesOf(node, 'reg-names', range),
      fix: other
        ? `put the entries of ${block.regsVia ?? 'reg'} in the order that the driver expects: ${hex(entry.address)} is the ${called('range', other)}`
        : `change the address to ${hex(onBus < 0n ? range.address : onBus)}`,
      candidates:
        other || onBus < 0n ? [] : unlessRenamed(entry.site, 'reg-names', addressCells(entry.site.node, onBus)),
    };
  }
  return undefined;
}

function wrongInterrupt(node: DtNode, block: BlockDescription): Finding | undefined {
  const pairs = pair(
    block.interrupts,
    ifReadable(() => interruptsOf(node)),
  );
  for (const [interrupt, entry] of pairs) {
    const line = rootLineOf(entry.args);
    if (line === interrupt.line) continue;
    const prefix = entry.args.length === 1 ? '' : 'GIC_SPI ';
    const given = line === undefined ? `<${entry.args.join(' ')}> of ${entry.provider.name}` : `${prefix}${line}`;
    return {
      id: 'wrong-interrupt',
      severity: 'error',
      message: `the ${called('interrupt', interrupt)} of ${node.name} is ${prefix}${interrupt.line} on this chip, not ${given}`,
      at: siteOf(node, entry),
      related: namesOf(node, 'interrupt-names', interrupt),
      fix: `change it to ${prefix}${interrupt.line}`,
      candidates:
        line === undefined
          ? []
          : unlessRenamed(argumentOf(node, entry, prefix ? 1 : 0), 'interrupt-names', [interrupt.line]),
    };
  }

  for (const [interrupt, entry] of pairs) {
    const { trigger = 'level-high' } = interrupt;
    const flags = (entry.args[2] ?? 0) & 0xf;
    // The GIC refuses the other triggers itself.
    if ((flags !== 1 && flags !== 4) || triggerOf(flags) === trigger) continue;
    const macro = `IRQ_TYPE_${trigger.toUpperCase().replace('-', '_')}`;
    return {
      id: 'wrong-trigger',
      severity: 'warning',
      message: `the ${called('interrupt', interrupt)} of ${node.name} is ${trigger} on this chip; declared ${triggerOf(flags)}, events can be lost`,
      at: siteOf(node, entry),
      fix: `change the trigger to ${macro}`,
      candidates: unlessRenamed(argumentOf(node, entry, 2), 'interrupt-names', [{ macro, value: flags === 1 ? 4 : 1 }]),
    };
  }
  return undefined;
}

function wiresByNode(node: DtNode, wires: readonly WireDescription[] = []): [DtNode, WireDescription[]][] {
  return [...new Set(wires.map(({ child }) => child))].flatMap((path) => {
    const holder = path === undefined ? node : node.tree.find(`${node.path}/${path}`);
    return holder?.enabled ? [[holder, wires.filter(({ child }) => child === path)]] : [];
  });
}

/** Whether the device's probe stopped at this property. */
function stopsAt({ error }: Device, { node, property }: Site): boolean {
  const at = error?.finding?.at ?? error?.missing?.via;
  return at?.node === node && at.property === property;
}

function wrongWires(
  device: Device,
  node: DtNode,
  wires: readonly WireDescription[],
  list: (typeof WIRE_LISTS)[number],
  { chipMap, kernel }: Run,
): Finding[] {
  const listed = ifReadable(() => specifiersOf(node, list));
  const harmless: Finding[] = [];
  for (const [wire, entry] of pairWires(chipMap.blockOf(node), wires, listed)) {
    const controller = chipMap.blockOf(kernel.topology.ownerOf(entry.provider)?.node ?? entry.provider);
    const id = controller?.outputOf?.(entry) ?? entry.args[0];
    const isThis = (candidate: WireDescription) => candidate.provider === controller?.name && candidate.id === id;
    // Firmware has no address to be known by, once its compatible is wrong.
    const isMeant = !controller && entry.provider.name === wire.provider && id === wire.id;
    if (isThis(wire) || isMeant) continue;
    const isReplaced = ({ id, at }: Finding) =>
      id === 'clock-found-by-name' && at?.node === node && at.cell === entry.cell;
    if (list.key === 'clocks' && device.findings.some(isReplaced)) continue;

    const known = chipMap.blocks.flatMap((other) => other[list.key] ?? []).find(isThis);
    const given = known?.symbol ?? [referenceTo(entry.provider), ...entry.args].join(' ');
    const number = wire.symbol?.endsWith(` ${wire.id}`) ? '' : ` (${wire.id})`;
    const right = wire.symbol ? `${wire.symbol}${number}` : `${wire.id} of the ${wire.provider} block`;
    const swapped = wires.some(isThis) && wire.name !== undefined;
    const provider = controller?.name === wire.provider ? entry.provider : chipMap.nodeOf(wire.provider);
    const cell = /^\w+$/.test(wire.symbol ?? '') ? { macro: `${wire.symbol}`, value: wire.id } : wire.id;
    const ids = {
      clocks: { id: 'wrong-clock' },
      resets: { id: 'wrong-reset' },
      powerDomains: { id: 'wrong-power-domain' },
    };
    const finding: Finding = {
      ...ids[list.key],
      severity: 'error',
      message: `the ${called(list.noun, wire)} of ${node.name} is ${right} on this chip, not ${given}`,
      at: siteOf(node, entry),
      related: namesOf(node, list.names, wire),
      fix: `change that entry to ${right}${swapped ? `, or put ${list.property} and ${list.names} in the same order` : ''}`,
      candidates:
        provider && entry.args.length === 1 ? unlessRenamed(siteOf(node, entry), list.names, [provider, cell]) : [],
    };
    if (!wire.isUnused || stopsAt(device, siteOf(node, entry))) return [finding];
    const message = `${finding.message}; its driver never uses it on this chip`;
    harmless.push({ ...finding, id: 'wrong-unused-clock', severity: 'warning', message, affects: [] });
  }
  return harmless;
}

/** A controller that is driven at the wrong address leaves its blocks dead, whatever their nodes list. */
function misplacedController(block: BlockDescription, { chipMap }: Run): Finding | undefined {
  for (const { provider } of WIRE_LISTS.flatMap(({ key }) => block[key] ?? [])) {
    const node = chipMap.nodeOf(provider);
    const controller = node && chipMap.blockOf(node);
    const finding = controller && wrongAddress(node, controller);
    if (finding) return finding;
  }
  return undefined;
}

function unlistedWire(node: DtNode, block: BlockDescription): Finding | undefined {
  for (const list of WIRE_LISTS) {
    const wires = block[list.key]?.filter(({ child }) => child === undefined);
    const listed = pairWires(
      block,
      wires,
      ifReadable(() => specifiersOf(node, list)),
    ).map(([wire]) => wire);
    const wire = wires?.find((each) => !listed.includes(each));
    if (!wire) continue;
    const property = wire.name !== undefined && node.has(list.property) ? list.names : list.property;
    return {
      id: 'wire-not-listed',
      severity: 'error',
      message: `${node.name} does not list its ${called(list.noun, wire)}, without which the block does not answer`,
      at: { node, property },
      fix: `add ${wire.symbol ?? `${wire.id} of the ${wire.provider} block`} to ${list.property}${wire.name === undefined ? '' : `, and "${wire.name}" to ${list.names}`}`,
    };
  }
  return undefined;
}

function* wrongConstants(node: DtNode, { constants = {} }: BlockDescription): Iterable<Finding> {
  for (const [property, value] of Object.entries(constants)) {
    const given = node.u32(property);
    if (given === undefined || given === value) continue;
    yield {
      id: 'wrong-constant',
      severity: 'error',
      message: `${property} of ${node.name} is ${value} on this chip, not ${given}`,
      at: { node, property },
      fix: `set ${property} = <${value}>`,
      candidates: [[treeEdit.set(node, property, [value])]],
    };
  }
}

export const chipContradictions: Rule = {
  check,
  findings: {
    'wire-not-listed': {
      summary: 'A block that fails lacks a clock, reset or power domain that it has on the chip',
      explanation:
        'Its driver does not insist on the entry, so nothing enables it, and the first access to the block is a bus error or a hang.',
    },
    'wrong-address': {
      summary: 'A reg address is not where the chip has that block',
      explanation: "The driver programs some other block, or takes a bus error. The chip's address is in the message.",
      merging: { silencesDevice: true },
    },
    'wrong-clock': {
      summary: 'A clock is not the one that the chip wires to that block',
      explanation:
        'The driver enables some other clock, and the block stays stopped unless something else happens to enable the right one. Check too that clocks and clock-names are in the same order.',
    },
    'wrong-constant': {
      summary: 'A cell count or other fixed value is not what the chip has',
      explanation: "Every specifier that refers to the node is misread. The chip's value is in the message.",
    },
    'wrong-interrupt': {
      summary: 'An interrupt is not the one that the block raises',
      explanation:
        "The probe often succeeds, but the handler never runs: commands time out and plug events go unnoticed. If the number is another block's, one of the two may fail with EBUSY.",
    },
    'wrong-power-domain': {
      summary: 'A power domain is not the one that the block is in',
      explanation: 'The block stays unpowered, and the first access to it is a bus error or a hang.',
    },
    'wrong-reset': {
      summary: 'A reset is not the one that the chip wires to that block',
      explanation:
        'The block stays in reset while some other block is reset in its place. If that other has a driver, one of the two fails with EBUSY.',
    },
    'wrong-unused-clock': {
      summary: 'A clock is not the one that the binding asks for, but the driver never uses it',
      explanation:
        'The driver insists on the entry for the sake of another chip, and on this one neither enables nor sets it. The device works.',
      merging: { keepsSeverity: true },
    },
    'wrong-trigger': {
      summary: 'An interrupt is declared as an edge where the block holds a level, or the reverse',
      explanation: 'It works until two events fall close together; then the second is lost and the device stalls.',
    },
  },
};
