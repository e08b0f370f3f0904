import { treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Rule, Run } from '@sdk/run';
import { detectorOf, otgUseOf, type OtgUse } from '../binding.js';
import { PHY_VARIANTS } from '../driver/usb-phy-variants.js';
import { phyOf } from './usb-nodes.js';

function* check(run: Run): Iterable<Finding> {
  const { soc, phy } = phyOf(run) ?? {};
  const musb = soc && run.chipMap.nodeOf(soc.musb.name);
  if (!soc || !phy || !musb?.enabled) return;
  const pair = soc.phy.ports[0]?.host;
  const hosts = pair ? [pair.ehci, pair.ohci].flatMap(({ name }) => run.chipMap.nodeOf(name) ?? []) : [];
  const use = otgUseOf(phy, musb, hosts);
  const at = { node: musb, property: 'dr_mode' };

  if (use.heldAsHostBy && use.mode && use.mode !== 'host') yield heldAsHost(musb, use.heldAsHostBy, use, hosts);
  if (use.canBeHost && hosts.length > 0 && !hosts.some(({ enabled }) => enabled) && isRouted(run)) {
    yield {
      id: 'sunxi-otg-hosts-disabled',
      severity: 'error',
      message: `in the host role, the PHY routes the port of ${musb.name} to ehci0 and ohci0, which are both disabled`,
      at,
      related: hosts.map((node) => ({ at: { node, property: 'status' }, message: `${node.name} is disabled here` })),
      affects: [musb],
      fix: 'enable ehci0 and ohci0; or, if the socket only takes a host or a charger, set dr_mode = "peripheral"',
      candidates: [hosts.map(treeEdit.enable)],
    };
  }
  if (use.mode === 'otg' && !use.canBeHost) {
    yield {
      id: 'sunxi-otg-no-id',
      severity: 'warning',
      message: `dr_mode of ${musb.name} is "otg", but ${phy.name} has no usb0_id_det-gpios, so the port stays a peripheral`,
      at,
      related: [{ at: { node: phy, property: 'usb0_id_det-gpios' }, message: 'the ID line belongs here' }],
      fix: `add usb0_id_det-gpios to ${phy.name}; or, if the socket has no ID pin, set dr_mode to its one role`,
    };
  }
  const id = detectorOf(phy, 'id');
  if (use.mode === 'otg' && use.canBeDevice && id && run.carrier.pin(phy, id)?.activeLow) {
    yield {
      id: 'sunxi-otg-id-inverted',
      severity: 'warning',
      message: `${id} is active low, so the port is a host while its ID pin floats, unless the board inverts that pin`,
      at: { node: phy, property: id },
      fix: 'use GPIO_ACTIVE_HIGH: the driver itself takes a low ID pin for the host role',
    };
  }
}

/** Another chip's compatible on the PHY leaves the port with the MUSB. */
const isRouted = ({ chipMap }: Run) =>
  chipMap.nodeOf('usb-phy')?.compatible.some((name) => PHY_VARIANTS[name]?.isRouted) ?? false;

function heldAsHost(musb: DtNode, host: DtNode, { mode }: OtgUse, hosts: readonly DtNode[]): Finding {
  const isOtg = mode === 'otg';
  return {
    id: 'sunxi-otg-held-as-host',
    severity: isOtg ? 'note' : 'warning',
    message: `${host.name} puts port 0 of the PHY in host mode as it probes, so ${musb.name} ${isOtg ? 'does not follow the ID pin' : 'is never a peripheral'}`,
    at: { node: musb, property: 'dr_mode' },
    related: [{ at: { node: host, property: 'phys' }, message: `${host.name} takes the port here` }],
    fix: isOtg
      ? 'for the device role, delete phys and phy-names from ehci0 and ohci0: the MUSB starts the port for them'
      : 'disable ehci0 and ohci0, which a peripheral does not use',
    candidates: isOtg
      ? [hosts.flatMap((node) => ['phys', 'phy-names'].map((name) => treeEdit.delete(node, name)))]
      : [],
  };
}

export const otgPortRule: Rule = {
  check,
  findings: {
    'sunxi-otg-held-as-host': {
      summary: "An EHCI or OHCI holds Allwinner's OTG port in the host role",
      explanation:
        'Linux\'s USB core sets each PHY of a host controller to host mode, and this PHY then logs "Changing dr_mode to 1" and ignores dr_mode and the ID pin. Devices work in the socket, and a computer sees no gadget. With "otg", writing "peripheral" to the mode file of musb-hdrc in sysfs changes the role back; with "peripheral", that file refuses.',
    },
    'sunxi-otg-hosts-disabled': {
      summary: "Allwinner's OTG port can be a host, but its EHCI and OHCI are disabled",
      explanation:
        'From the H3 on, the MUSB serves only the device role: for the host role the PHY hands the port to ehci0 and ohci0. The MUSB still registers a bus, on which nothing ever appears.',
    },
    'sunxi-otg-no-id': {
      summary: "Allwinner's OTG port has nothing to choose its role",
      explanation:
        'The chip has no ID pin of its own, and the PHY reads a GPIO. Without one it logs nothing, and stays a peripheral until user space writes to the mode file of musb-hdrc.',
    },
    'sunxi-otg-id-inverted': {
      summary: "The ID line of Allwinner's OTG port is declared active low",
      explanation:
        'The driver reads the line as the level of the ID pin. Inverted, the port drives VBUS against a computer, and gives none to a device.',
    },
  },
};
