import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'dma-coherence': {
    summary: 'dma-coherent says something else of a block than the silicon does',
    explanation:
      "Linux decides by this property whether to flush the caches around DMA, and how to map buffers. Where it is wrong the device probes, and then sees stale data now and again. Leave it as the chip's own file has it.",
  },
  'hot-reset-after-module-reset': {
    summary: "A power domain resets a module before it flushes that module's DMA",
    explanation:
      "Linux asserts the resets of a power gate in the order listed. If the module's comes before the memory controller's, a write in flight is cut short and memory is corrupted, rarely and without a message. List the memory controller's resets first.",
  },
  'memory-timing-unreadable': {
    summary: 'A memory timing table is cut short, or lacks its frequency',
    explanation:
      "The memory controller's driver, or the EMC's, reads every timing of the set that the board's RAM code selects. One that it cannot read fails the probe, and the display and whatever else needs that controller wait for ever. It is a warning where the tree has a sound set for another RAM code.",
  },
  'reset-with-dma-in-flight': {
    summary: 'A module was reset while it had DMA in flight',
    explanation:
      "The memory controller finishes the burst that it has begun with no module to supply the data, so memory is corrupted. Assert the client's hot reset, then the module's reset, and deassert them in the opposite order.",
  },
  'memory-controllers-not-in-linux': {
    summary: 'An SMMU names its memory controller only in memory-controllers',
    explanation:
      'That generic binding was proposed but is not in Linux 6.12, whose SMMU driver fails with ENOENT when it finds no nvidia,memory-controller. Devices behind it then probe late, with no IOMMU. Name the controller in nvidia,memory-controller.',
  },
  'interconnect-path-missing': {
    summary: 'A path in interconnects does not lead from a memory client to memory',
    explanation:
      'Linux takes a client that its table lacks, or an end that nothing offers, for a provider that is yet to come, so a driver that asks for the path defers for ever. On Tegra194 and Tegra234 the PCIe driver does. Write each path as <&mc TEGRA…_MEMORY_CLIENT_… &emc>; a stream ID (…_SID_…) belongs in iommus.',
  },
  'iommu-stream-missing': {
    summary: 'A controller behind a running SMMU has no stream ID',
    explanation:
      'Linux lets the driver probe, and the SMMU then blocks every stream that no device has claimed. USB controllers time out, and PCIe cards enumerate and then fail, with "Blocked unknown Stream ID" in the log. Restore iommus, or for a PCIe host iommu-map and iommu-map-mask.',
  },
  'iommu-wrong-smmu': {
    summary: 'A controller names an SMMU that it is not wired to',
    explanation:
      "Linux maps the stream in the SMMU that the tree names, while the DMA arrives at another, which blocks it. On Tegra234 the controllers are spread over two SMMUs, so this follows from copying a node. Name the SMMU that the chip's .dtsi does.",
  },
  'iommu-wrong-stream': {
    summary: "A controller's stream ID is not the one that its DMA carries",
    explanation:
      "Each controller's stream ID is set by the boot firmware, and Linux cannot change it for PCIe cards, for clients missing from interconnects, or for Tegra234's USB. The SMMU blocks the stream that really arrives. Use the controller's own TEGRA…_SID_ macro, and for a PCIe host iommu-map-mask = <0>.",
  },
  'iommu-stream-overridden': {
    summary: "A controller's stream ID works only if Linux may reprogram the memory controller",
    explanation:
      "Linux writes the stream ID from iommus to each memory client in interconnects, and silently does not if the boot firmware has locked it. Whether DMA works then depends on the firmware. Use the controller's own TEGRA…_SID_ macro.",
  },
  'memory-client-taken': {
    summary: 'A device lists a memory client that belongs to a USB or PCIe controller',
    explanation:
      "Linux gives every client in a node's interconnects that node's stream ID. The controller that the client belongs to then does DMA in another device's address space, where it faults. Correct the client in interconnects.",
  },
  'dma-blocked': {
    summary: 'The SMMU blocked a simulated DMA access',
    explanation:
      "The access carried a stream ID that no device had claimed, so it was aborted. It is shown only where no mistake in iommus or iommu-map explains it. Compare those properties, and the SMMU's own node, with the chip's .dtsi.",
  },
  'smmu-instance-missing': {
    summary: 'An SMMU made of two instances lists only one',
    explanation:
      "Tegra194 and Tegra234 share each device's traffic between two mirrored SMMUs, and Linux programs those that reg lists. The other passes addresses untranslated, so part of all DMA goes astray. List both ranges in reg.",
  },
  'smmu-stream-match-mask': {
    summary: "An SMMU's stream-match-mask does not hide the upper bits of stream IDs",
    explanation:
      'The tree gives only the low seven bits of a stream ID, and the hardware may add bits above them. Unless the mask hides those, streams do not match and their DMA is blocked. Set stream-match-mask = <0x7f80>.',
  },
};
