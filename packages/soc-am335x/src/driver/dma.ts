// Transfers here go through the FIFOs. CPPI is only a supplier, which a kernel that is built for DMA cannot do without.
import { referenceTo, treeEdit, type Device, type Finding } from '@sdk/core';

export function* auditDma({ node, kernel: { topology } }: Device): Iterable<Finding> {
  // Linux does without DMA after any failure but a deferral, so deleting the channels is a way to switch it off.
  if (!node?.has('dma-names')) return;
  const engines = topology.linksOf(node).flatMap(({ kind, provider }) => (kind === 'dma' ? provider : []));
  for (const engine of new Set(engines)) {
    const disabled = topology.disabledAncestorOf(engine);
    if (!disabled) continue;
    yield {
      id: 'am335x-musb-dma',
      severity: 'warning',
      message: `${disabled.name} is disabled, so the USB cores wait for their DMA channels for ever, unless the kernel is built with MUSB_PIO_ONLY`,
      at: { node: disabled, property: 'status' },
      affects: [node],
      fix: `enable ${referenceTo(disabled)}`,
      candidates: [[treeEdit.enable(disabled)]],
    };
  }
}
