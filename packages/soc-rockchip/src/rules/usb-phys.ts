// Linux starts whichever PHYs a controller lists, and goes on without those that are missing or disabled.
import { hex, referenceTo, treeEdit, type Finding } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';
import { isAssumed, type Rule, type Run } from '@sdk/run';
import { isSoc, type Soc } from '../soc.js';
import { dwc3sOf, pairsOf, type Usb2Port } from '../tables/usb-hosts.js';

const PHYS = { property: 'phys', cells: '#phy-cells', names: 'phy-names' };

interface Controller {
  readonly node: DtNode;
  /** A DWC3 asks for its PHYs by name, and the others take them all. */
  readonly asksByName: boolean;
  readonly usb2: Usb2Port | undefined;
  readonly superSpeedPhy?: number | undefined;
}

/** Those that are simulated and have probed. */
function controllersOf(soc: Soc, { chipMap, kernel }: Run): Controller[] {
  const all = [
    ...dwc3sOf(soc).map((dwc3) => ({ ...dwc3, asksByName: true })),
    ...pairsOf(soc).flatMap(({ ehci, ohci, usb2 }) =>
      [ehci, ohci].map((block) => ({ block, usb2, asksByName: false })),
    ),
  ];
  return all.flatMap((controller) => {
    const node = chipMap.nodeOf(controller.block.name);
    const device = node && kernel.topology.ownerOf(node);
    return node && device?.status === 'bound' && !isAssumed(device) ? { ...controller, node } : [];
  });
}

const portNodeOf = ({ phy, port }: Usb2Port, { chipMap }: Run) =>
  chipMap.nodeOf(phy)?.children.find(({ baseName }) => baseName === port);

const listedBy = (node: DtNode): readonly Specifier[] => ifReadable(() => specifiersOf(node, PHYS)) ?? [];

/** A socket may have the SuperSpeed pairs of a DWC3 and the USB 2 pair of an EHCI, whose PHY port it then lists. */
const sharesSocket = ({ node }: Controller, given: DtNode, all: readonly Controller[], run: Run) =>
  listedBy(node).some(({ name }) => name === 'usb3-phy') &&
  all.some(({ usb2, asksByName }) => !asksByName && usb2 && portNodeOf(usb2, run) === given);

function checkUsb2(controller: Controller, all: readonly Controller[], run: Run): Finding | undefined {
  const { node, usb2, asksByName } = controller;
  const right = usb2 && portNodeOf(usb2, run);
  if (!right || !ifReadable(() => specifiersOf(node, PHYS))) return undefined;
  const listed = listedBy(node);
  const taken = asksByName ? listed.filter(({ name }) => name === 'usb2-phy') : listed;
  const common = { severity: 'error', affects: [node] } as const;

  if (taken.some(({ provider }) => provider === right)) {
    if (right.enabled) return undefined;
    return {
      ...common,
      id: 'supplier-disabled',
      message: `${referenceTo(right)} is disabled, so ${node.name} goes on without its USB 2 PHY, and nothing wakes that port or switches its phy-supply`,
      at: { node: right, property: 'status' },
      related: [{ at: { node, property: 'phys' }, message: `${node.name} names it here` }],
      fix: `set status = "okay" on ${referenceTo(right)}; enabling the PHY does not enable its ports`,
      candidates: [[treeEdit.set(right, 'status', 'okay')]],
    };
  }

  const [given] = taken;
  if (given && asksByName && !right.enabled && sharesSocket(controller, given.provider, all, run)) return undefined;
  // The companion, or the EHCI, wakes the port for both.
  const isWokenByOther = all.some(
    (other) =>
      other.node !== node && other.usb2 === usb2 && listedBy(other.node).some(({ provider }) => provider === right),
  );
  const isMisnamed = listed.some(({ provider }) => provider === right);
  // A DWC3 may serve only the SuperSpeed pairs of a socket.
  if (!given && !isMisnamed && !right.enabled && listed.some(({ name }) => name === 'usb3-phy')) return undefined;
  const wired = `${node.name} is wired to ${referenceTo(right)}`;
  const mistake = { ...common, id: 'rockchip-usb-wrong-phy', ...(isWokenByOther && { severity: 'warning' as const }) };
  if (isMisnamed) {
    const names = listed.map(({ provider, name = '' }) =>
      provider === right ? 'usb2-phy' : name.replace(/^(usb2-phy)?$/, 'usb3-phy'),
    );
    return {
      ...mistake,
      // The USB core still starts every PHY of a host.
      severity: 'warning',
      message: `${wired}, but its driver does not start that PHY unless it is named "usb2-phy"`,
      at: { node, property: 'phy-names' },
      fix: `name ${referenceTo(right)} "usb2-phy" in phy-names`,
      candidates: [[treeEdit.set(node, 'phy-names', ...names)]],
    };
  }
  return {
    ...mistake,
    message: given ? `${wired}, not to ${referenceTo(given.provider)}` : `${wired}, which its phys does not list`,
    at: { node, property: 'phys', cell: given?.cell },
    fix: `list ${referenceTo(right)} in phys${asksByName ? ', as "usb2-phy"' : ''}`,
    candidates: given
      ? [[treeEdit.replaceCells(node, 'phys', given.cell, [right], given.args.length + 1)]]
      : asksByName
        ? []
        : [[treeEdit.set(node, 'phys', [right])]],
  };
}

function checkSuperSpeed({ node, superSpeedPhy, asksByName }: Controller, { chipMap }: Run): Finding | undefined {
  const given = asksByName ? listedBy(node).find(({ name }) => name === 'usb3-phy') : undefined;
  if (!given || chipMap.blockOf(given.provider)?.regs?.[0]?.address === superSpeedPhy) return undefined;
  const block = chipMap.blocks.find(({ regs }) => regs?.[0]?.address === superSpeedPhy);
  const right = superSpeedPhy === undefined ? undefined : block && chipMap.nodeOf(block.name);
  if (superSpeedPhy !== undefined && (!right || right === given.provider)) return undefined;
  return {
    id: 'rockchip-usb-wrong-phy',
    severity: 'error',
    message: `${node.name} ${right ? `gets SuperSpeed from ${referenceTo(right)}, not from` : 'has no SuperSpeed on this chip, yet takes'} ${referenceTo(given.provider)}`,
    at: { node, property: 'phys', cell: given.cell },
    affects: [node],
    fix: right ? `list ${referenceTo(right)} as "usb3-phy"` : 'take that entry out of phys and phy-names',
    candidates: right && given.args.length === 1 ? [[treeEdit.replaceCells(node, 'phys', given.cell, [right])]] : [],
  };
}

/** Each USB 2 PHY is an extcon device, and reports only the cable on its own OTG port. */
function checkExtcon({ node, usb2, asksByName }: Controller, { chipMap }: Run): Finding | undefined {
  const right = usb2 && chipMap.nodeOf(usb2.phy);
  const given = asksByName ? node.tree.byPhandle(node.cells('extcon')?.[0] ?? 0) : undefined;
  if (!right || !given || given === right || given.compatible[0] !== right.compatible[0]) return undefined;
  if (['host', 'peripheral'].includes(node.string('dr_mode') ?? '')) return undefined;
  return {
    id: 'rockchip-usb-wrong-phy',
    severity: 'error',
    message: `${node.name} takes its role from ${referenceTo(given)}, but its ID pin is on ${referenceTo(right)}`,
    at: { node, property: 'extcon' },
    affects: [node],
    fix: `set extcon = <${referenceTo(right)}>`,
    candidates: [[treeEdit.set(node, 'extcon', [right])]],
  };
}

/** The GRFs of an RK3568's two PHYs are alike, so a PHY that names the other's sets up the other's ports. */
function* checkGrfs({ chipMap }: Run): Iterable<Finding> {
  for (const name of ['usb2phy0', 'usb2phy1']) {
    const [node, right] = [chipMap.nodeOf(name), chipMap.nodeOf(`${name}-grf`)];
    const given = node?.enabled ? node.tree.byPhandle(node.u32('rockchip,usbgrf') ?? 0) : undefined;
    const address = given && chipMap.blockOf(given)?.regs?.[0]?.address;
    if (!node || !right || !given || given === right || given.compatible[0] !== right.compatible[0]) continue;
    yield {
      id: 'wrong-syscon',
      severity: 'error',
      message: `the registers of ${node.name} are in ${referenceTo(right)}, not in the GRF at ${hex(address ?? 0)}`,
      at: { node, property: 'rockchip,usbgrf' },
      affects: [node],
      fix: `set rockchip,usbgrf = <${referenceTo(right)}>`,
      candidates: [[treeEdit.set(node, 'rockchip,usbgrf', [right])]],
    };
  }
}

export const usbPhys: Rule = {
  *check(run) {
    const soc = run.chip?.name;
    if (!isSoc(soc)) return;
    const all = controllersOf(soc, run);
    for (const controller of all) {
      yield* [checkUsb2(controller, all, run), checkSuperSpeed(controller, run), checkExtcon(controller, run)].filter(
        (each) => each !== undefined,
      );
    }
    yield* checkGrfs(run);
  },
  findings: {
    'rockchip-usb-wrong-phy': {
      summary: 'A Rockchip USB controller does not list the PHY that the chip wires to it',
      explanation:
        'Every probe succeeds, but the right PHY stays suspended and its phy-supply off. The names mislead: on the RK3566 and RK3568 both DWC3s are on usb2phy0, and both EHCIs on usb2phy1, whose otg-port is a plain host port. It is a warning where the other controller of an EHCI and OHCI pair wakes the port.',
    },
  },
};
