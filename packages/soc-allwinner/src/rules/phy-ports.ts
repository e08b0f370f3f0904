import { listOf, referenceTo, siteOf, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Rule, Run } from '@sdk/run';
import { entriesFor, usersOf } from '../binding.js';
import { controllersOf, type PhyPort, type Soc } from '../socs/soc.js';
import { phyOf } from './usb-nodes.js';

function* check(run: Run): Iterable<Finding> {
  const { soc, phy } = phyOf(run) ?? {};
  if (!soc || !phy) return;
  yield* unreadSupplies(soc, phy);
  for (const port of soc.phy.ports) {
    yield* unclockedOhci(port, run);
    const nodes = controllersOf(soc, port).flatMap(({ name }) => run.chipMap.nodeOf(name) ?? []);
    const enabled = nodes.filter((node) => node.enabled);
    for (const node of enabled) yield* wrongPort(phy, port, node, run.chipMap.nodeOf(soc.musb.name));
    if (enabled.length === 0) yield* unusedVbus(soc, phy, port, run);
  }
}

function* wrongPort(phy: DtNode, { index }: PhyPort, node: DtNode, musb: DtNode | undefined): Iterable<Finding> {
  const isMusb = node === musb;
  const entries = entriesFor(phy, node);
  if (entries.some(({ args: [port = index] }) => port === index)) return;
  const [entry] = entries;
  // A partner that names the port starts it for both.
  const isStarted = usersOf(phy, index).length > 0;
  if (!entry && (isStarted || isMusb || node.has('phys'))) return;
  const given = entry ? `names port ${entry.args[0]}` : 'names no PHY';
  // A host that names port 0 holds it in the host role.
  const robbed = musb?.enabled && entry?.args[0] === 0 ? [musb] : [];
  yield {
    id: 'sunxi-wrong-phy-port',
    severity: isStarted && !isMusb && robbed.length === 0 ? 'warning' : 'error',
    message: `${node.name} is on port ${index} of ${phy.name}, and ${given}${isStarted ? '' : ', so nothing starts that port or its VBUS'}`,
    at: entry ? siteOf(node, entry) : { node, property: 'phys' },
    affects: [node, ...robbed],
    fix: `set phys = <${referenceTo(phy)} ${index}>`,
    candidates: [[treeEdit.set(node, 'phys', [phy, index])]],
  };
}

/** The hosts of the A10 and A20 are numbered from 0 and their ports from 1, which invites this. */
function* unusedVbus(soc: Soc, phy: DtNode, port: PhyPort, { carrier, kernel }: Run): Iterable<Finding> {
  const property = `usb${port.index}_vbus-supply`;
  const rail = carrier.rail(phy, property);
  if (!rail || rail.value || kernel.topology.ownerOf(phy)?.status !== 'bound') return;
  const names = controllersOf(soc, port).map(({ name }) => name);
  yield {
    id: 'sunxi-vbus-port-unused',
    severity: 'warning',
    message: `${property} is switched on for the ${listOf(names, 'or')} of this chip, and none is enabled, so it stays off`,
    at: { node: phy, property },
    fix: "enable this port's controllers, or give the supply the number of the port that it feeds",
  };
}

function* unreadSupplies(soc: Soc, phy: DtNode): Iterable<Finding> {
  const read = soc.phy.ports.map(({ index }) => `usb${index}_vbus-supply`);
  const lacking = read.filter((name) => !phy.has(name));
  for (const { name } of phy.properties) {
    if (!/vbus.*-supply$/.test(name) || [...read, 'usb0_vbus_power-supply'].includes(name)) continue;
    const numbered = read.filter((each) => name.includes(each.charAt('usb'.length)));
    const meant = name.includes('power') ? ['usb0_vbus_power-supply'] : numbered.length > 0 ? numbered : lacking;
    yield {
      id: 'misspelt-property',
      severity: 'warning',
      message: `nothing reads ${name} on ${phy.name}; on this chip Linux looks for ${listOf(meant.length > 0 ? meant : read, 'or')}`,
      at: { node: phy, property: name },
      affects: [phy],
      fix: 'give it the name of the port that it feeds',
      candidates: meant.filter((each) => !phy.has(each)).map((each) => [treeEdit.rename(phy, name, each)]),
    };
  }
}

/** Its registers answer without this clock, so all that its probe sees is a time-out. */
function* unclockedOhci({ host }: PhyPort, { chipMap, kernel, sim }: Run): Iterable<Finding> {
  const node = host && chipMap.nodeOf(host.ohci.name);
  const ccu = chipMap.nodeOf('ccu');
  if (!host || !node || !ccu || kernel.topology.ownerOf(node)?.error?.errno !== 'EPERM') return;
  const { id, symbol } = host.ohciClock;
  const listed = kernel.topology.linksOf(node).filter(({ kind }) => kind === 'clock');
  if (listed.length >= host.ohci.clocks.length || sim.block(host.ohci.name).clock(symbol).value > 0) return;
  yield {
    id: 'wire-not-listed',
    severity: 'error',
    message: `${node.name} does not list its clock ${symbol}, without which it never leaves reset`,
    at: { node, property: 'clocks' },
    affects: [node],
    fix: `add ${symbol} to clocks`,
    candidates: [[treeEdit.append(node, 'clocks', [ccu, { macro: symbol, value: id }])]],
  };
}

export const phyPortsRule: Rule = {
  check,
  findings: {
    'sunxi-wrong-phy-port': {
      summary: 'An Allwinner USB controller does not name its own port of the PHY',
      explanation:
        'Each controller is wired to one port, and Linux starts whichever port phys names. The controller probes and sees no device. On the A10 and A20, ehci0 and ohci0 are on port 1; on later chips the numbers are the same.',
    },
    'sunxi-vbus-port-unused': {
      summary: 'A usbN_vbus-supply is for a port that no enabled controller uses',
      explanation:
        "The PHY switches a port's VBUS on only for a controller on that port. N is the number of the port, which on the A10 and A20 is one more than that of its EHCI.",
    },
  },
};
