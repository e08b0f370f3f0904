import type { DtNode } from '@sdk/dt';
import { nodeWithSupply } from '@sdk/regulator';
import { describeUsbPort, type Run, type UsbPortDescription } from '@sdk/run';
import type { UsbConnector } from '@sdk/usb/model';

/** Whether it is a port of a pad controller, whose own binding says what the standard ones do elsewhere. */
export const hasPortNode = ({ node }: UsbConnector): boolean => node?.parent?.name === 'ports';

/** What the tree says of a simulated connector: by the standard bindings, and by what its model has read. */
export function describeConnector(run: Run, connector: UsbConnector, host: DtNode): UsbPortDescription {
  const node = connector.node ?? host;
  const rail = run.carrier.regulatorOf(connector.wiring.vbus);
  const at = { node: nodeWithSupply(node, 'vbus') ?? node, property: 'vbus-supply' };
  const own = rail ? [{ at, rail, feeds: 'connector' as const }] : [];
  if (hasPortNode(connector))
    return { ...describeUsbPort(run, node), controller: host, supplies: { found: own, unread: [], home: at } };

  const port = describeUsbPort(run, host);
  const { found } = port.supplies;
  // The model knows which of the port's supplies is its VBUS.
  const vbus = found.filter((each) => each.rail === rail).map((each) => ({ ...each, feeds: 'connector' as const }));
  const others = found.filter((each) => each.rail !== rail);
  return { ...port, supplies: { ...port.supplies, found: [...(vbus.length > 0 ? vbus : own), ...others] } };
}
