import type { Finding } from '@sdk/core';
import { interruptsOf, mapInterrupt, type DtNode } from '@sdk/dt';

/** Every card's INTx comes in on the controller's own interrupt, so a map to any other line leads nowhere. */
export function misroutedIntx(node: DtNode): Finding[] {
  const line = interruptsOf(node).find(({ name }) => name === 'intr')?.args[1];
  if (line === undefined || !node.has('interrupt-map') || node.u32('#interrupt-cells') !== 1) return [];
  const routed = mapInterrupt(node, [0, 0, 0], [1])?.args[1];
  if (routed === undefined || routed === line) return [];
  return [
    {
      id: 'pcie-intx-misrouted',
      severity: 'warning',
      message: `INTx of ${node.name} comes in on GIC_SPI ${line}, but is routed to GIC_SPI ${routed}, so a card without MSI gets no interrupts`,
      at: { node, property: 'interrupt-map' },
      related: [{ at: { node, property: 'interrupts' }, message: '"intr" is given here' }],
      affects: [node],
      fix: `route it to GIC_SPI ${line} in interrupt-map`,
    },
  ];
}
