import { DeviceError, requestInterrupt, type Device, type InterruptLine, type RegisterWindow } from '@sdk/core';
import type { Scope } from '@sdk/core';
import { getGpio, type Gpio } from '@sdk/gpio';
import type { MusbMode } from '@sdk/musb';
import type { Regulator } from '@sdk/regulator';
import { followUsbRole } from '@sdk/usb';
import { modeOf, usersOf } from '../binding.js';
import { FORCE, ISCR, OTGCTL } from '../registers/usb-phy.js';
import { Extcon, provideExtcon } from './extcon.js';
import { getPowerSupply } from './pmic.js';

/** Port 0 of the PHY: reads the ID and VBUS inputs, hands them to the MUSB, and routes the port to suit. */
export class OtgPort {
  private readonly id: Gpio | undefined;
  private readonly vbus: Gpio | undefined;
  private readonly extcon = new Extcon();
  private mode: MusbMode | undefined;
  /** Set while the port is initialised. */
  private connectHost: ((isHost: boolean) => void) | undefined;

  constructor(
    private readonly device: Device,
    private readonly regs: RegisterWindow,
    private readonly isRouted: boolean,
  ) {
    this.id = getGpio(device, { name: 'usb0_id_det', initial: 'input', optional: true });
    this.vbus = getGpio(device, { name: 'usb0_vbus_det', initial: 'input', optional: true });
    getPowerSupply(device);
    // Only the first user counts, even if it is a host controller with no dr_mode.
    this.mode = device.node && modeOf(usersOf(device.node, 0)[0]);
    provideExtcon(device, this.extcon);
  }

  /** Unless something else powers the socket. An assumed PMIC is taken to see no such thing. */
  driveVbus(supply: Regulator, scope: Scope): void {
    if (this.vbus?.get()) return this.device.log('warning', 'VBUS is there already, so ours stays off');
    scope.defer(() => this.scanLater());
    supply.use(scope);
    this.scanLater();
  }

  watchInputs(): void {
    const { device } = this;
    const lines = [this.id, this.vbus].flatMap((gpio) => (gpio ? [interruptOf(gpio)] : []));
    for (const line of lines) if (line) requestInterrupt(device, line, () => (this.scanLater(), true));
    if (lines.every(Boolean) || !device.node) return;
    // Linux polls a line that cannot interrupt. There are no timers here, so it is read whenever a cable moves.
    const enter = (scope: Scope) => {
      this.scan();
      scope.defer(() => this.scanLater());
    };
    for (const role of ['host', 'device'] as const)
      followUsbRole(device, device.node, { role, isDefault: false, enter });
  }

  start(scope: Scope, connectHost: (isHost: boolean) => void): void {
    this.regs.modify(ISCR, { dataPullUp: 1, idPullUp: 1 });
    this.connectHost = connectHost;
    scope.defer(() => {
      this.connectHost = undefined;
      this.regs.modify(ISCR, { dataPullUp: 0, idPullUp: 0 });
    });
    this.scan();
  }

  setMode(mode: MusbMode): void {
    if (mode !== this.mode) this.device.log('info', `port 0 changes its dr_mode to ${mode}`);
    this.mode = mode;
    this.scan();
  }

  private scanLater(): void {
    this.device.queueWork(() => this.scan());
  }

  private scan(): void {
    if (!this.connectHost) return;
    const isHost = this.mode === 'host' || (this.mode === 'otg' && this.id?.get() === false);
    const hasVbus = this.vbus?.get() ?? true;
    this.regs.modify(ISCR, { forceId: isHost ? FORCE.low : FORCE.high, forceVbus: hasVbus ? FORCE.high : FORCE.low });
    this.connectHost(isHost);
    if (this.isRouted) this.regs.modify(OTGCTL, { toMusb: Number(!isHost) });
    this.extcon.set(isHost);
  }
}

function interruptOf(gpio: Gpio): InterruptLine | undefined {
  try {
    return gpio.interrupt('edge-both');
  } catch (error) {
    if (!DeviceError.is(error)) throw error;
    return undefined;
  }
}
