import { siteOf, treeEdit, type Finding, type Kernel } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

const COHERENT = 'dma-coherent';
const OLDER_CHIPS = /^nvidia,tegra(20|30|114|124|210)$/;
/** The blocks that snoop the CPUs' caches, by their compatible. */
const SNOOPING = /^nvidia,(tegra(194|234)-pcie|tegra234-(xusb|xudc))$/;
const MASTERS = /^nvidia,tegra\d+-(pcie|xusb|xudc|ehci|udc)$/;
const DISPLAY_GROUPS = ['TEGRA_SWGROUP_DC', 'TEGRA_SWGROUP_DCB'];

const is = (node: DtNode, pattern: RegExp) => node.compatible.some((name) => pattern.test(name));

/**
 * Nodes that describe their block's DMA wrongly: whether it is coherent, and which
 * group of the memory controller's own SMMU it belongs to. `nodeOf` gives the node of a block of the chip.
 */
export function* wrongDmaAttributes(kernel: Kernel, nodeOf: (block: string) => DtNode | undefined): Iterable<Finding> {
  for (const { node, status, driver } of kernel.devices) {
    // Only a mainline driver names the compatible that it binds to.
    const finding = node && status === 'bound' && driver?.compatible && wrongCoherence(node);
    if (finding) yield finding;
  }

  for (const [head, symbol] of DISPLAY_GROUPS.entries()) {
    const node = nodeOf(`dc${head}`);
    if (!node || kernel.topology.disabledAncestorOf(node)) continue;
    // NVIDIA's own kernel has an SMMU node apart from the memory controller's, and numbers its groups otherwise.
    const groups = kernel.topology
      .linksOf(node)
      .filter(({ property, provider }) => property === 'iommus' && provider === nodeOf('mc'));
    const [first] = groups;
    if (!first || groups.some(({ args }) => args[0] === head + 1)) continue;
    yield {
      id: 'iommu-wrong-stream',
      severity: 'error',
      message: `the DMA of ${node.name} is in ${symbol} (${head + 1}), but iommus gives ${first.args[0] === undefined ? 'no group' : `group ${first.args[0]}`}, so its addresses are not translated as Linux maps them`,
      at: siteOf(node, first),
      affects: [node],
      fix: `change the group in iommus to ${symbol}`,
    };
  }
}

function wrongCoherence(node: DtNode): Finding | undefined {
  const common = { id: 'dma-coherence', severity: 'warning', at: { node, property: COHERENT } } as const;
  if (node.has(COHERENT) && is(node, MASTERS) && is(node.tree.root, OLDER_CHIPS)) {
    return {
      ...common,
      message: `${node.name} does not snoop the caches on this chip; with ${COHERENT}, Linux stops flushing them, and its DMA sees stale data`,
      affects: [node],
      fix: `delete ${COHERENT}`,
      candidates: [[treeEdit.delete(node, COHERENT)]],
    };
  }
  // It is the SMMU that passes the attributes of Linux's mappings on to the bus.
  const isTranslated = node.has('iommus') || node.has('iommu-map');
  if (!isTranslated || !is(node, SNOOPING) || node.has(COHERENT) || node.parent?.has(COHERENT)) return undefined;
  return {
    ...common,
    message: `${node.name} is cache-coherent on this chip, but without ${COHERENT} Linux maps its buffers uncached, which is slow and can lose writes`,
    affects: [node],
    fix: `add ${COHERENT};`,
    candidates: [[treeEdit.set(node, COHERENT)]],
  };
}
