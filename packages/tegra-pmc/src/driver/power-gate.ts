import type { Clock } from '@sdk/clock';
import { DeviceError, Scope, type Device, type RegisterWindow } from '@sdk/core';
import type { ResetControl } from '@sdk/reset';
import { PWRGATE_STATUS, PWRGATE_TOGGLE, REMOVE_CLAMPING } from '../registers.js';
import { clampBitOf, POWER_GATE, type PmcVariant } from '../variants.js';

const STEP_US = 10;

/** The modules inside a partition, which must be clocked and in reset while its power changes. */
export interface PowerGateModules {
  readonly clocks?: readonly Clock[];
  readonly reset?: ResetControl;
}

/** One partition's switch, and the sequences around it. */
export class PowerGate {
  constructor(
    private readonly pmc: { readonly device: Device; readonly regs: RegisterWindow; readonly variant: PmcVariant },
    readonly name: string,
    readonly id: number,
  ) {}

  get isOn(): boolean {
    return ((this.pmc.regs.read(PWRGATE_STATUS).gates >>> this.id) & 1) === 1;
  }

  /** Leaves the modules out of reset, with their clocks as they were. */
  powerUp({ clocks = [], reset }: PowerGateModules): void {
    const { device, regs } = this.pmc;
    reset?.assert();
    device.delay(STEP_US);
    Scope.attempt((scope) => {
      scope.defer(() => this.switchTo(false));
      this.switchTo(true);
      this.whileClocked(clocks, () => {
        regs.write(REMOVE_CLAMPING, { gates: 2 ** clampBitOf(this.id) });
        device.delay(STEP_US);
        reset?.deassert();
      });
    });
  }

  powerDown({ clocks = [], reset }: PowerGateModules): void {
    this.whileClocked(clocks, () => reset?.assert());
    this.switchTo(false);
  }

  private whileClocked(clocks: readonly Clock[], action: () => void): void {
    const { device } = this.pmc;
    Scope.attempt((scope) => {
      for (const { source } of clocks) source.users.use(scope);
      device.delay(STEP_US);
      action();
      device.delay(STEP_US);
    }).close();
  }

  private switchTo(on: boolean): void {
    const { device, regs, variant } = this.pmc;
    if (this.id === POWER_GATE['3d'] && variant.hasGpuRail) {
      throw new DeviceError('EINVAL', 'the GPU is powered by a rail of its own, not by a power gate');
    }
    regs.poll(PWRGATE_TOGGLE, ({ start }) => start === 0, { timeoutUs: 100, what: 'the PMC to take a command' });
    if (this.isOn === on) return;
    regs.write(PWRGATE_TOGGLE, { gate: this.id, start: 1 });
    const what = `power gate ${this.name} to switch ${on ? 'on' : 'off'}`;
    device.waitFor(() => this.isOn === on, { timeoutUs: 100_000, what });
  }
}
