import type { Catalogue } from '@sdk/core';
import { findings as core } from './core-findings.js';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  ...core,
  'pcie-old-spelling': {
    summary: 'A PCIe property or name from an early draft of the binding',
    explanation:
      "NVIDIA's own trees keep spellings that mainline Linux never read. An old property is ignored, and an old name in a list fails the probe. The fix gives today's spelling.",
  },
  'pcie-generic-compatible': {
    summary: 'A Tegra PCIe controller also claims to be a generic DesignWare one',
    explanation:
      'Where the generic driver is built, it can bind first and touch the controller before it has power, which hangs or crashes the boot. Without that driver the fallback does nothing. Remove it.',
  },
  'pcie-wrong-compatible': {
    summary: "A PCIe controller's compatible does not suit the chip",
    explanation:
      'The two generations differ in their work-arounds and in how the BPMP enables them, and only some controllers can be endpoints. Use the compatible of this chip, on a controller that has the mode.',
  },
  'pcie-property-missing': {
    summary: 'A PCIe controller lacks a property that its probe needs',
    explanation:
      'The driver logs that it failed to parse the device tree, and the slot stays dead. Most of these come from the file of the chip, but phys and phy-names are for the board to add.',
  },
  'pcie-perst-polarity': {
    summary: 'The PERST# input of an endpoint is declared active-high',
    explanation:
      'The driver starts the endpoint when its reset GPIO goes inactive. With the polarity inverted it starts while the host holds reset and stops when the host lets go, so the host never sees it. Use GPIO_ACTIVE_LOW.',
  },
  'pcie-phy-names': {
    summary: "phy-names does not count the link's lanes from p2u-0",
    explanation:
      'The driver counts the names, and asks for p2u-0, p2u-1 and so on. A gap fails the probe with ENODEV, and a PHY without a name is never set up. The numbers are positions in the link, not the numbers of the P2Us. On L4T 32 the names start from pcie-p2u-0.',
  },
  'pcie-wrong-controller-id': {
    summary: 'nvidia,bpmp has the ID of another PCIe controller',
    explanation:
      "The BPMP then switches the wrong controller's lanes, so this one never links and the other may be cut off. Give the N of this controller's CN.",
  },
  'pcie-uphy-refused': {
    summary: 'The BPMP refuses to set up the UPHY for a PCIe controller',
    explanation:
      'The probe fails with EINVAL. The controller ID does not exist, or an external reference clock is asked of a controller that cannot take one.',
  },
  'pcie-lane-unreachable': {
    summary: 'A PCIe controller lists a lane of another UPHY',
    explanation:
      'Linux sets the P2U up without complaint, but the lane cannot be routed to this controller. List the lanes that the schematic connects to the slot, on the controller that serves them.',
  },
  'pcie-lane-shared': {
    summary: 'One lane is listed twice',
    explanation:
      'Linux lets several controllers take one PHY, but the lane carries only one link. Correct the entry that the schematic contradicts, or disable the controller that is not used.',
  },
  'pcie-lanes-unused': {
    summary: 'More lanes are listed than the link can use',
    explanation:
      'The link trains no wider than num-lanes and the controller allow, so the card works with less bandwidth than the lanes suggest. Make num-lanes and phys agree with the slot.',
  },
  'pcie-address-space-small': {
    summary: "A PCIe endpoint's addr_space is smaller than one page",
    explanation:
      "The endpoint reaches its host's memory through addr_space, which Linux hands out in pages of 64 KiB, keeping the first for MSI. With less than that the probe fails with ENOMEM. Give it the controller's aperture above 4 GiB.",
  },
  'pcie-sideband-supply-missing': {
    summary: 'A PCIe controller has no vddio-pex-ctl-supply',
    explanation:
      'Linux uses a dummy regulator, so the pads of PERST# and CLKREQ# have power only if their rail is on for another reason. Name the 1.8 V rail.',
  },
  'pcie-pin-state-missing': {
    summary: 'A PCIe controller lacks the pin state that makes PERST# an output',
    explanation:
      "The sideband pins of Tegra194's C5 start as inputs. Unless the boot loader changes that, the card is never reset and the link may not come up. Restore the default pin state.",
  },
  'pcie-flow-control-advice': {
    summary: 'A Tegra194 PCIe link would be faster with nvidia,update-fc-fixup',
    explanation:
      'At some widths and speeds the root port returns flow control credits too slowly, which costs throughput and nothing else. The advice is for the link that the simulated card trained to.',
  },
  'pcie-vendor-property': {
    summary: "A PCIe property that only NVIDIA's kernels read",
    explanation:
      'It takes effect in the simulation. Under mainline Linux it does nothing, and the link uses every speed and power state that both ends have.',
  },
  'pcie-wake-unusable': {
    summary: "A PCIe slot's wake GPIO cannot be used",
    explanation:
      'The link is not affected, and Linux 6.12 does not take the line at all. A kernel that does could not be woken by the card.',
  },
  'pcie-cdm-mismatch': {
    summary: "The check of a PCIe controller's registers has found a mismatch",
    explanation:
      'With snps,enable-cdm-check, the core compares its configuration registers with a second copy, and Linux logs the offset of one that differs. It is a fault of the hardware, not of the tree.',
  },
};
