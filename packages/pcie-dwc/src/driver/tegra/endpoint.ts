import { DeviceError, hex, requestInterrupt, treeEdit } from '@sdk/core';
import type { BusRange, Device, IoWindow, Kernel, Service } from '@sdk/core';
import { getGpio, type Gpio } from '@sdk/gpio';
import { Pci, splitAddress, type LinkStatus } from '@sdk/pci';
import { holds, type TegraPcieController } from '../../binding/chip.js';
import { CONTROL, PINMUX, SEND_INTX, SEND_MSI } from '../../registers/tegra.js';
import { DwcEndpoint, type EndpointFunction } from '../endpoint.js';
import { powerUp, type Powered } from './power.js';
import { namedRange, type Resources } from './resources.js';

const PERST_DEBOUNCE_US = 5000;
const INTX_PULSE_US = 1000;
/** The unit in which Linux hands out addr_space. It keeps the first for MSI. */
const PAGE_SIZE = 0x1_0000;
const BAR_SIZE = 0x10_0000;

/** A controller in endpoint mode. It stays off until it has been started and its host then releases PERST#. */
export interface TegraPcieEndpoint {
  readonly device: Device;
  /** Undefined while it is down. */
  readonly link: LinkStatus | undefined;
  /** The function has one BAR, of 1 MiB. */
  start(shown: EndpointFunction): void;
  /** These two are ENOLINK while the controller is off. */
  raiseInterrupt(kind: 'intx' | 'msi'): void;
  withHostMemory<T>(busAddress: number, size: number, use: (memory: IoWindow) => T): T;
}

const ENDPOINTS: Service<Set<TegraPcieEndpoint>, Kernel> = { name: 'pcie-dwc.endpoints', create: () => new Set() };

/** The Tegra controllers that are running in endpoint mode. */
export const tegraPcieEndpoints = (kernel: Kernel): TegraPcieEndpoint[] => [...kernel.service(ENDPOINTS)];

export function probeEndpoint(resources: Resources, controller: TegraPcieController | undefined): void {
  const { device, appl } = resources;
  const perst = getPerst(device);
  selectHostClock(device);
  const space = namedRange(device, 'addr_space', 'EINVAL');
  if (space.size < PAGE_SIZE) throw DeviceError.of('ENOMEM', spaceTooSmall(space, controller));
  device.pm.enable();

  let shown: EndpointFunction | undefined;
  let session: (Powered & { readonly endpoint: DwcEndpoint }) | undefined;
  const live = () => {
    if (!session) throw new DeviceError('ENOLINK', `${device.name} is off until its host releases PERST#`);
    return session;
  };
  const followPerst = () => {
    if (perst.get()) {
      session?.powerDown();
      session = undefined;
    } else if (shown && !session) {
      const powered = powerUp(resources, 'endpoint');
      session = { ...powered, endpoint: new DwcEndpoint(powered.core, space, shown) };
      appl.modify(PINMUX, { overrideClockOutput: 1, clockIsInput: 1 });
      appl.modify(CONTROL, { train: 1 });
    }
    return true;
  };
  requestInterrupt(device, perst.interrupt('edge-both'), followPerst);

  const endpoint: TegraPcieEndpoint = {
    device,
    get link() {
      return session?.core.isLinkUp ? session.core.link : undefined;
    },
    start(wanted) {
      const [bar, ...others] = wanted.bars;
      if (bar?.size !== BAR_SIZE || bar.address % BAR_SIZE !== 0 || others.length > 0) {
        throw new DeviceError('EINVAL', `${device.name} has exactly one BAR, of 1 MiB and aligned to that`);
      }
      // Here a value that fits no register fails the caller; later it would fail an interrupt handler.
      Pci.ID.encode({ vendor: wanted.vendorId, device: wanted.deviceId });
      Pci.CLASS.encode({ code: wanted.classCode });
      shown = wanted;
    },
    raiseInterrupt(kind) {
      live();
      if (kind === 'msi') return appl.write(SEND_MSI, { vectors: 1 });
      appl.write(SEND_INTX, { asserted: 1 });
      device.delay(INTX_PULSE_US);
      appl.write(SEND_INTX, { asserted: 0 });
    },
    withHostMemory: (...request) => live().endpoint.withHostMemory(...request),
  };
  const endpoints = device.kernel.service(ENDPOINTS).add(endpoint);
  device.onRelease(() => {
    endpoints.delete(endpoint);
    session = undefined;
  });
}

function spaceTooSmall({ address, size, site }: BusRange, controller: TegraPcieController | undefined) {
  const start = Number(address);
  const aperture = controller?.apertures.find((each) => holds(each, start, PAGE_SIZE));
  const room = aperture ? aperture.address + aperture.size - start : PAGE_SIZE;
  const [low, high] = splitAddress(room);
  const cellsOf = (property: string) => site?.node.parent?.u32(property) ?? 2;
  const cells = [high, low].slice(-cellsOf('#size-cells'));
  return {
    id: 'pcie-address-space-small',
    message: `"addr_space" has ${hex(Number(size))} bytes, but Linux needs a page of ${hex(PAGE_SIZE)} from it for MSI`,
    at: site,
    fix: `give it a size of ${hex(room)}${aperture ? ", the rest of the controller's aperture" : ' or more'}`,
    candidates: site && [
      [treeEdit.replaceCells(site.node, 'reg', (site.cell ?? 0) + cellsOf('#address-cells'), cells)],
    ],
  };
}

function getPerst(device: Device): Gpio {
  const perst = getGpio(device, { name: 'reset', initial: 'input' });
  // A controller that is only assumed has no debounce here, though the real one may.
  if (perst.line.ops.setDebounce) perst.setDebounce(PERST_DEBOUNCE_US);
  return perst;
}

/** Linux carries on without this line, whatever is wrong with it. */
function selectHostClock(device: Device): void {
  try {
    const select = getGpio(device, { name: 'nvidia,refclk-select', optional: true, initial: 'active' });
    device.onRelease(() => select?.set(false));
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    device.log('error', `no switch to the host's reference clock: ${error.message}`);
    if (error.finding) device.report(error.finding);
  }
}
