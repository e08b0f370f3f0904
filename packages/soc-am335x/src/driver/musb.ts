import {
  claimRange,
  DeviceError,
  getInterrupt,
  getRange,
  mapRange,
  treeEdit,
  type Device,
  type Driver,
} from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { addMusb, type Musb, type MusbMode } from '@sdk/musb';
import { getTransceiver } from '@sdk/phy-core';
import { COMPATIBLE, modeOf } from '../binding.js';
import { BUS_EVENTS, ENABLES, ENDPOINT_EVENTS, MODE, MUSB_CORE, REVISION } from '../registers.js';
import { auditDma } from './dma.js';

const EVERY_EVENT = 0xffff_ffff;

/** Linux's musb-dsps. The core is a device of its own, so the glue stays bound when that fails. */
export const musbDriver: Driver = {
  name: 'musb-dsps',
  compatible: [COMPATIBLE.musb],
  kconfig: { symbols: ['USB_MUSB_HDRC', 'USB_MUSB_DSPS'] },
  properties: ['dr_mode', 'maximum-speed', 'mentor,multipoint', 'mentor,num-eps', 'mentor,ram-bits', 'mentor,power'],
  audit: auditDma,
  probe(glue) {
    const node = glue.requireNode();
    const { address, size } = getRange(glue, 'mc');
    getInterrupt(glue, 'mc');
    if (modeOf(node) === 'peripheral') getInterrupt(glue, { name: 'vbus', optional: true });
    const driver = { name: 'musb-hdrc', probe: (device: Device) => probeCore(device, glue, node) };
    glue.kernel.addDevice({ name: 'musb-hdrc', parent: glue, node, regs: [{ address, size: Number(size) }], driver });
  },
};

function probeCore(device: Device, glue: Device, node: DtNode): void {
  const range = getRange(glue, 'control');
  claimRange(device, range);
  const wrapper = mapRange(device, range);
  const transceiver = getTransceiver(device);
  if (wrapper.read(REVISION).value === 0) {
    throw DeviceError.of('ENODEV', {
      id: 'am335x-musb-no-wrapper',
      message: `the range "control" of ${node.name} reads as zero, so it is not the wrapper's`,
      at: { node, property: 'reg' },
      fix: 'list the core first and its wrapper second, as reg-names "mc" and "control"',
    });
  }
  checkFifoRoom(node);

  const config = { ...MUSB_CORE, mode: modeOf(node), multipoint: !!node.u32('mentor,multipoint') };
  const musb: Musb = addMusb(device, config, {
    init(scope) {
      transceiver.use(scope);
      for (const { set } of ENABLES) wrapper.write(set, { events: EVERY_EVENT });
      scope.defer(() => ENABLES.forEach(({ clear }) => wrapper.write(clear, { events: EVERY_EVENT })));
    },
    setMode: (mode: MusbMode) => wrapper.write(MODE, { forceId: Number(mode !== 'otg'), isB: Number(mode !== 'host') }),
    // The wrapper has taken the events out of the core's own registers.
    interrupt(core) {
      const [{ tx, rx }, { bus, driveVbus }] = [wrapper.read(ENDPOINT_EVENTS), wrapper.read(BUS_EVENTS)];
      if (tx | rx) wrapper.write(ENDPOINT_EVENTS, { tx, rx });
      if (bus | driveVbus) wrapper.write(BUS_EVENTS, { bus, driveVbus });
      if (driveVbus && config.mode === 'otg') device.queueWork(() => musb.idChanged());
      return core.handle({ bus, tx, rx }) || driveVbus === 1;
    },
  });
}

/** Linux lays out FIFOs for all 16 endpoints in 16 KiB, whatever the tree says that there is. */
function checkFifoRoom(node: DtNode): void {
  for (const [property, needed, errno] of [
    ['mentor,ram-bits', MUSB_CORE.ramBits, 'EMSGSIZE'],
    ['mentor,num-eps', MUSB_CORE.endpoints, 'EINVAL'],
  ] as const) {
    const given = node.u32(property);
    if ((given ?? 0) >= needed) continue;
    throw DeviceError.of(errno, {
      id: 'am335x-musb-fifos',
      message: `the driver's table of FIFOs needs ${property} = <${needed}>, and ${node.name} has ${given ?? 'none'}`,
      at: { node, property },
      fix: `set ${property} = <${needed}>`,
      candidates: [[treeEdit.set(node, property, [needed])]],
    });
  }
}
