import { DeviceError, getInterrupt, mapRegisters, requestInterrupt, Scope } from '@sdk/core';
import type { Device, Kernel, Register, Service } from '@sdk/core';
import { mistakeIn } from '../register-map.js';
import { BusEvent, DEVCTL, INTRRX, INTRRXE, INTRTX, INTRTXE, INTRUSB, INTRUSBE, POWER } from '../registers.js';
import { CoreRegisters } from './core-registers.js';
import { setUpFifos, type FifoLayout } from './fifos.js';
import type { MusbConfig, MusbEvents, MusbGlue, MusbInterrupts, MusbMode, MusbRole } from './glue.js';
import { HostRole } from './host/host-role.js';
import { PeripheralRole } from './peripheral/peripheral-role.js';

const MODES: readonly MusbMode[] = ['host', 'peripheral', 'otg'];
const MOST_ENDPOINTS = 16;

/** A running core. Its devices are in `usbDevices`, and its device port in `usbGadgetPorts`. */
export interface Musb {
  readonly role: MusbRole;
  /** For the glue: has the ID pin read again, and the role changed to suit. Safe in an interrupt handler. */
  idChanged(): void;
  /** Holds an OTG port to one role, or with `otg` lets it follow the ID pin again. EINVAL on any other port. */
  setMode(mode: MusbMode): void;
  /** As a host, stops the frames. Transfers wait until `resume`, or until the device wakes the bus. */
  suspend(): void;
  resume(): void;
}

const CORES: Service<Map<Device, Musb>, Kernel> = { name: 'musb.cores', create: () => new Map() };

class Core implements Musb, MusbInterrupts {
  role: MusbRole = 'peripheral';
  private mode: MusbMode;
  private readonly host: HostRole | undefined;
  private readonly peripheral: PeripheralRole | undefined;
  private active: HostRole | PeripheralRole | undefined;

  constructor(
    private readonly device: Device,
    private readonly regs: CoreRegisters,
    private readonly config: MusbConfig,
    private readonly glue: MusbGlue,
    layout: FifoLayout,
  ) {
    this.mode = config.mode;
    if (this.mode !== 'peripheral') this.host = new HostRole(device, regs, layout, config.multipoint);
    if (this.mode !== 'host') this.peripheral = new PeripheralRole(device, regs, layout.fifos);
  }

  start(): void {
    this.device.onRelease(() => this.leaveRole());
    this.glue.setMode?.(this.mode);
    this.regs.write(POWER, { highSpeedEnable: 1, isoUpdate: 1 });
    this.takeRole();
  }

  read(): MusbEvents {
    return { bus: this.take(INTRUSB), tx: this.take(INTRTX), rx: this.take(INTRRX) };
  }

  handle(events: MusbEvents): boolean {
    if ((events.bus | events.tx | events.rx) === 0) return false;
    this.active?.handle(events);
    // Pulling a cable ends the session, and is all that some boards show of a change of the ID pin.
    if (events.bus & (BusEvent.disconnect | BusEvent.sessionRequest)) this.idChanged();
    return true;
  }

  idChanged(): void {
    if (this.mode === 'otg') this.device.queueWork(() => this.takeRole());
  }

  setMode(mode: MusbMode): void {
    if (this.config.mode !== 'otg') throw new DeviceError('EINVAL', `${this.device.name} is not an OTG port`);
    this.glue.setMode?.(mode);
    this.mode = mode;
    this.takeRole();
  }

  suspend(): void {
    this.asHost().port.suspend();
  }

  resume(): void {
    this.asHost().port.resume();
  }

  private take(flags: Register): number {
    const events = this.regs.readRaw(flags);
    if (events !== 0 && this.config.clearsByWriting) this.regs.writeRaw(flags, events);
    return events;
  }

  private asHost(): HostRole {
    if (this.host && this.active === this.host) return this.host;
    throw new DeviceError('EINVAL', `${this.device.name} is not a host`);
  }

  private takeRole(): void {
    const role = this.mode === 'otg' ? (this.regs.read(DEVCTL).isB ? 'peripheral' : 'host') : this.mode;
    if (this.active && role === this.role) return;
    this.leaveRole();
    // What the other role left behind means something else to this one.
    this.read();
    this.role = role;
    this.active = role === 'host' ? this.host : this.peripheral;
    if (role === 'host') this.glue.setVbus?.(true);
    this.active?.start();
    this.device.log('info', `acting as a ${role}`);
  }

  private leaveRole(): void {
    const { active } = this;
    this.active = undefined;
    active?.stop();
    if (active && this.role === 'host') this.glue.setVbus?.(false);
  }
}

/** Runs the core on the device's first range and its interrupt `mc`, until the device is released. Call it from a probe. */
export function addMusb(device: Device, config: MusbConfig, glue: MusbGlue): Musb {
  checkConfig(config);
  const interrupt = getInterrupt(device, 'mc');
  const { io } = mapRegisters(device);
  const regs = new CoreRegisters(device, glue.registers?.(io) ?? io, config.registerMap);
  const initialised = Scope.attempt((scope) => glue.init(scope));
  device.onRelease(() => {
    for (const failure of initialised.close()) device.log('error', failure.message);
  });
  device.onRelease(() => glue.exit?.());

  // The JZ4740, for one, wakes with its pull-up on.
  silence(regs);
  device.onRelease(() => silence(regs));
  const core = new Core(device, regs, config, glue, setUpFifos(regs, config));
  const handler = () => glue.interrupt?.(core) ?? core.handle(core.read());
  requestInterrupt(device, interrupt, handler, { shared: true });
  regs.writeRaw(INTRTXE, 2 ** config.endpoints - 1);
  regs.writeRaw(INTRRXE, 2 ** config.endpoints - 2);
  regs.writeRaw(INTRUSBE, 0xff & ~BusEvent.frame);
  core.start();

  const cores = device.kernel.service(CORES);
  cores.set(device, core);
  device.onRelease(() => cores.delete(device));
  return core;
}

/** The core that a device's driver runs, while it is bound. */
export const musbOf = (device: Device): Musb | undefined => device.kernel.service(CORES).get(device);

function checkConfig({ mode, endpoints, ramBits, registerMap }: MusbConfig): void {
  const isWithin = (value: number, low: number, high: number) =>
    Number.isInteger(value) && value >= low && value <= high;
  if (!MODES.includes(mode)) throw new DeviceError('EINVAL', `the mode is host, peripheral or otg, not ${mode}`);
  if (!isWithin(endpoints, 2, MOST_ENDPOINTS)) {
    throw new DeviceError('EINVAL', `a core has 2 to ${MOST_ENDPOINTS} endpoints, not ${endpoints}`);
  }
  if (!isWithin(ramBits, 4, 14)) throw new DeviceError('EINVAL', `a core has 4 to 14 RAM bits, not ${ramBits}`);
  const mistake = registerMap && mistakeIn(registerMap, endpoints);
  if (mistake) throw new DeviceError('EINVAL', mistake);
}

function silence(regs: CoreRegisters): void {
  for (const register of [INTRUSBE, INTRTXE, INTRRXE, DEVCTL, POWER]) regs.writeRaw(register, 0);
}
