import { getClock } from '@sdk/clock';
import { DeviceError, getInterrupt, requestInterrupt, type Device, type Driver, type Finding } from '@sdk/core';
import type { Scope } from '@sdk/core';
import { getPhy, type Phy, getTransceiver } from '@sdk/phy-core';
import { getRegulator } from '@sdk/regulator';
import { BusEvent } from '../../registers.js';
import { addMusb } from '../core.js';
import type { MusbConfig, MusbMode } from '../glue.js';

const NOP_TRANSCEIVER = 'usb-nop-xceiv';

const PERIPHERAL_EVENTS = BusEvent.suspend | BusEvent.resume | BusEvent.reset | BusEvent.frame;
const PHY_MODES = { host: 'usb-host', peripheral: 'usb-device', otg: 'usb-otg' } as const;

const JZ4740: MusbConfig = {
  mode: 'peripheral',
  multipoint: false,
  endpoints: 4,
  ramBits: 9,
  fifos: [
    { endpoint: 1, direction: 'tx', maxPacket: 512 },
    { endpoint: 1, direction: 'rx', maxPacket: 512 },
    { endpoint: 2, direction: 'tx', maxPacket: 64 },
  ],
  forceFifoTable: true,
};

/** The JZ4740's peripheral-only port, from a tree or from platform data. It needs the clock `udc` and a transceiver. */
export const jz4740MusbDriver: Driver = {
  name: 'musb-jz4740',
  kconfig: { symbols: ['USB_MUSB_JZ4740'] },
  compatible: ['ingenic,jz4740-musb'],
  audit: ignoredMode,
  probe(device) {
    getClock(device, 'udc').enable();
    addMusb(device, JZ4740, {
      init: (scope) => void startTransceiver(device, scope),
      interrupt(core) {
        // The host-mode bits are undefined on this silicon, and could be mistaken for a disconnection.
        const { bus, tx, rx } = core.read();
        return core.handle({ bus: bus & PERIPHERAL_EVENTS, tx, rx });
      },
    });
  },
};

/** The `data` of a JZ4770 port that has no tree. */
export interface Jz4770MusbData {
  readonly mode: MusbMode;
}

/**
 * The JZ4770's dual-role port. From a tree it is a peripheral, as it is on Linux. Platform data may choose another
 * mode, and may list a `vbus-supply`, and an interrupt `id` for the edges of the ID pin.
 */
export const jz4770MusbDriver: Driver = {
  name: 'musb-jz4770',
  kconfig: { symbols: ['USB_MUSB_JZ4740'] },
  compatible: ['ingenic,jz4770-musb'],
  audit: ignoredMode,
  probe(device) {
    const { mode = 'peripheral' } = device.data ?? {};
    getClock(device, 'udc').enable();
    const vbus = mode === 'peripheral' ? undefined : getRegulator(device, { name: 'vbus', optional: true });
    const idEdges = mode === 'otg' ? getInterrupt(device, { name: 'id', optional: true }) : undefined;
    let phy: Phy | undefined;
    const musb = addMusb(
      device,
      { mode, multipoint: true, endpoints: 6, ramBits: 11 },
      {
        init: (scope) => void (phy = startTransceiver(device, scope)),
        setMode: (wanted) => phy?.setMode(PHY_MODES[wanted]),
        setVbus: (isOn) => (isOn ? vbus?.enable() : vbus?.disable()),
      },
    );
    if (idEdges) requestInterrupt(device, idEdges, () => (musb.idChanged(), true));
  },
} satisfies Driver<Partial<Jz4770MusbData>>;

/** Returns the PHY, unless the transceiver is a no-op one. */
function startTransceiver(device: Device, scope: Scope): Phy | undefined {
  const { node } = device;
  if (node && !node.has('phys')) {
    throw DeviceError.of('ENODEV', {
      id: 'musb-no-transceiver',
      message: `${node.name} names no transceiver, and its driver does not start without one`,
      at: { node, property: 'phys' },
      fix: `add phys = <&usb_phy>, naming the chip's USB PHY or a node that is compatible with "${NOP_TRANSCEIVER}"`,
    });
  }
  const named = node?.tree.byPhandle(node.u32('phys') ?? 0);
  if (named?.compatible.includes(NOP_TRANSCEIVER)) {
    const missing = { supplier: named, noun: 'PHY', via: node && { node, property: 'phys' } };
    if (!named.enabled) throw new DeviceError('ENODEV', `its transceiver ${named.name} is disabled`, { missing });
    getTransceiver(device).use(scope);
    return undefined;
  }
  const phy = getPhy(device);
  phy.init();
  phy.powerOn();
  return phy;
}

function* ignoredMode({ node }: Device): Iterable<Finding> {
  const mode = node?.string('dr_mode');
  if (!node || (mode !== 'host' && mode !== 'otg')) return;
  yield {
    id: 'musb-mode-ignored',
    severity: 'warning',
    message: `dr_mode is "${mode}", but Linux does not read it here, and runs ${node.name} as a peripheral only`,
    at: { node, property: 'dr_mode' },
    fix: "remove dr_mode, and use the chip's OHCI port for devices",
  };
}
