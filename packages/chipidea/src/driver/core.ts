import { DeviceError, getInterrupt, mapRegisters, ProbeDeferral, requestInterrupt, treeEdit } from '@sdk/core';
import type { Device, Driver, InterruptLine, RegisterWindow, Scope } from '@sdk/core';
import { getRegulator } from '@sdk/regulator';
import { followUsbRole, setUsbRole } from '@sdk/usb';
import { askedModeOf, extconsOf, ROLE_SWITCH, usesIdPin } from '../binding.js';
import { DCCPARAMS, LAYOUTS, OTGSC, PhyInterface, type Layout } from '../registers.js';
import { Gadget } from './gadget/controller.js';
import { addChipIdeaHost, layoutOf } from './host.js';

const PHY_SETTLE_US = 2000;
/** The drivers of these register no extcon device, whatever cable they see. */
const NEVER_EXTCON = /^((gpio-)?usb-[abc]-connector|regulator-.*|usb-nop-xceiv)$/;

const INTERFACES = new Map([
  ['utmi', { interface: PhyInterface.utmi, hsic: 0 }],
  ['utmi_wide', { interface: PhyInterface.utmi, hsic: 0 }],
  ['ulpi', { interface: PhyInterface.ulpi, hsic: 0 }],
  ['serial', { interface: PhyInterface.serial, hsic: 0 }],
  ['hsic', { interface: PhyInterface.utmi, hsic: 1 }],
] as [string | undefined, { interface: number; hsic: number }][]);

/** The properties of the core's binding, for the `properties` of a glue driver. */
export const CHIPIDEA_PROPERTIES: readonly string[] = [
  ...['dr_mode', 'phy_type', 'maximum-speed', 'extcon', ROLE_SWITCH, 'tpl-support', 'itc-setting'],
  ...['ahb-burst-config', 'tx-burst-size-dword', 'rx-burst-size-dword', 'phy-clkgate-delay-us'],
  ...['hnp-disable', 'srp-disable', 'adp-disable', 'otg-rev'],
];

/** What a chip's glue does for the core. */
export interface ChipIdeaGlue {
  /** Starts the PHY for as long as the device is bound. */
  startPhy(): void;
}

/** Linux waits for both detectors in every `dr_mode`. */
function awaitExtcons(device: Device): void {
  const { node } = device;
  if (!node) return;
  extconsOf(node).forEach((supplier, cell) => {
    if (!supplier) return;
    const owner = device.kernel.topology.ownerOf(supplier);
    const isOther = supplier.has('gpio-controller') || supplier.compatible.some((name) => NEVER_EXTCON.test(name));
    if (isOther || owner?.status !== 'bound') {
      throw new ProbeDeferral({ supplier, noun: 'extcon', via: { node, property: 'extcon', cell } });
    }
    device.dependOn(owner);
  });
}

/** Linux leaves the port as it is for a `phy_type` that it does not know. */
function configurePort({ node }: Device, regs: RegisterWindow, { PORT }: Layout): void {
  const forceFullSpeed = Number(node?.string('maximum-speed') === 'full-speed');
  regs.modify(PORT, { ...INTERFACES.get(node?.string('phy_type')), forceFullSpeed });
}

function unsupportedRole({ node, name }: Device): DeviceError {
  return DeviceError.of('ENODEV', {
    id: 'chipidea-role-unsupported',
    message: `${name} is built as a host only, so it has no role that dr_mode allows`,
    at: node && { node, property: 'dr_mode' },
    fix: 'set dr_mode = "host", and use the OTG controller for a gadget',
    candidates: node ? [[treeEdit.set(node, 'dr_mode', 'host')]] : [],
  });
}

/** Reports each change of the ID pin, and tells the gadget of each change of VBUS. */
function watchOtg(device: Device, regs: RegisterWindow, interrupt: InterruptLine, gadget: Gadget, onId?: () => void) {
  const onInterrupt = () => {
    const { idChange, sessionChange, hasSession } = regs.read(OTGSC);
    if (!idChange && !sessionChange) return false;
    regs.modify(OTGSC, { idChange, sessionChange });
    if (idChange) onId?.();
    if (sessionChange && !hasSession) gadget.onSessionEnd();
    return true;
  };
  requestInterrupt(device, interrupt, onInterrupt, { shared: true });
  regs.write(OTGSC, { idChange: 1, sessionChange: 1, idInterrupt: 1, sessionInterrupt: 1 });
  device.onRelease(() => regs.write(OTGSC, { idChange: 1, sessionChange: 1 }));
  onId?.();
}

/**
 * Linux's ci_hdrc: gives the core the roles that it has and `dr_mode` allows. Call it from a glue's probe, once the
 * block has its clocks. It takes the node's first range and interrupt, and its `vbus-supply` and `extcon`.
 */
export function addChipIdea(device: Device, glue: ChipIdeaGlue): void {
  const { node, kernel } = device;
  const mode = askedModeOf(node);
  const vbus = mode === 'peripheral' ? undefined : getRegulator(device, { name: 'vbus', optional: true });
  awaitExtcons(device);
  const regs = mapRegisters(device);
  const layout = layoutOf(regs);
  const { isHost, isDevice, endpoints } = regs.read(DCCPARAMS);
  glue.startPhy();
  device.delay(PHY_SETTLE_US);
  configurePort(device, regs, layout);
  const interrupt = getInterrupt(device);

  const canHost = isHost === 1 && mode !== 'peripheral';
  const canServe = isDevice === 1 && mode !== 'host' && layout === LAYOUTS.portsc;
  if (!isHost && !isDevice) throw new DeviceError('ENODEV', 'this is no ChipIdea core: it has neither role');
  if (!canHost && !canServe) throw unsupportedRole(device);
  const startHost = (host: Device) => {
    vbus?.use(host.scope);
    addChipIdeaHost(host, { regs, layout, interrupt });
  };
  if (!canServe) return startHost(device);

  const gadget = new Gadget(device, regs, interrupt, endpoints);
  if (!canHost) {
    watchOtg(device, regs, interrupt, gadget);
    return gadget.start(device.scope);
  }

  const port = device.requireNode();
  const followId = () => setUsbRole(kernel, port, regs.read(OTGSC).isIdHigh ? undefined : 'host');
  watchOtg(device, regs, interrupt, gadget, usesIdPin(node) ? followId : undefined);
  const driver: Driver = { name: 'ci_hdrc', attachesOwnPowerDomains: true, probe: startHost };
  const enterHost = (scope: Scope) => {
    const host = kernel.addDevice({ name: `${device.name}.host`, parent: device, driver });
    scope.defer(() => kernel.removeDevice(host));
  };
  followUsbRole(device, port, { role: 'host', isDefault: false, enter: enterHost });
  const enter = (scope: Scope) => gadget.start(scope);
  followUsbRole(device, port, { role: 'device', isDefault: true, standsForNone: true, enter });
}
