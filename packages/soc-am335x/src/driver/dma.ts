// Transfers here go through the FIFOs. CPPI is only a supplier, which a kernel that is built for DMA cannot do without.
import { referenceTo, treeEdit, type Device, type Finding } from '@sdk/core';

const UNLESS_PIO = 'unless the kernel is built with MUSB_PIO_ONLY';

export function* auditDma({ node, kernel: { topology } }: Device): Iterable<Finding> {
  if (!node) return;
  const common = { id: 'am335x-musb-dma', severity: 'warning' } as const;
  const property = ['dmas', 'dma-names'].find((each) => !node.has(each));
  if (property) {
    yield {
      ...common,
      message: `${node.name} has no ${property}, so its core fails to probe, ${UNLESS_PIO}`,
      at: { node, property },
      fix: `keep the ${property} of the chip's file, and load musb_hdrc with use_dma=0 to do without DMA`,
      candidates: [[treeEdit.restore(node, property)]],
    };
  }
  const engines = topology.linksOf(node).flatMap(({ kind, provider }) => (kind === 'dma' ? provider : []));
  for (const engine of new Set(engines)) {
    const disabled = topology.disabledAncestorOf(engine);
    if (!disabled) continue;
    yield {
      ...common,
      message: `${disabled.name} is disabled, so the USB cores wait for their DMA channels for ever, ${UNLESS_PIO}`,
      at: { node: disabled, property: 'status' },
      affects: [node],
      fix: `enable ${referenceTo(disabled)}`,
      candidates: [[treeEdit.enable(disabled)]],
    };
  }
}
