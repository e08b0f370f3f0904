import { DeviceError, toRequest, type Device, type Request, type RequiredRequest } from '@sdk/core';
import { PWMS, type PwmOps } from './provider.js';
import { checkState, decodePwm, type PwmArgs, type PwmState } from './state.js';

/** A consumer's handle on one channel. An output that it has left running stops when its device is released. */
export class Pwm {
  private running: PwmState | undefined;

  /** @internal */
  constructor(
    private readonly device: Device,
    private readonly ops: PwmOps,
    /** What the tree asks for. */
    readonly args: PwmArgs,
  ) {
    device.onRelease(() => this.disable());
  }

  /**
   * Sets the whole state at once. The period and polarity are the tree's unless given, and times round down
   * to what the hardware can make. EINVAL for a state that it cannot, which leaves the output as it was.
   */
  apply(wanted: Partial<PwmState> & Pick<PwmState, 'enabled'>): void {
    const { enabled, periodNs = this.args.periodNs, dutyNs = 0, inverted = this.args.inverted } = wanted;
    const state = { enabled, periodNs, dutyNs, inverted };
    checkState(state);
    if (enabled) this.device.step(`apply PWM ${this.args.channel}`);
    this.ops.apply(this.args.channel, state);
    this.running = enabled ? state : undefined;
  }

  /** What the hardware is really doing. */
  getState(): PwmState {
    return this.ops.getState(this.args.channel);
  }

  disable(): void {
    if (this.running) this.apply({ ...this.running, enabled: false });
  }
}

/** Claims one entry of `pwms`. ENOENT if it is not listed; EBUSY, naming both, if the channel is taken. */
export function getPwm(device: Device, request?: RequiredRequest): Pwm;
export function getPwm(device: Device, request: Request): Pwm | undefined;
export function getPwm(device: Device, request: string | Request = {}): Pwm | undefined {
  const found = device.kernel.service(PWMS).providers.find(device, toRequest(request));
  if (!found) return undefined;
  const { item: controller, site } = found;
  const args = decodePwm(found.args);

  const owner = controller.owners.get(args.channel);
  if (owner) {
    throw DeviceError.of('EBUSY', {
      id: 'pwm-conflict',
      message: `${device.name} asks for channel ${args.channel} of ${controller.device.name}, which ${owner.device.name} holds`,
      at: site,
      related: owner.site && [{ at: owner.site, message: `${owner.device.name} takes the channel here` }],
      fix: 'check the schematic for who is wired to this output, and move or remove the other use',
    });
  }
  controller.owners.set(args.channel, { device, site });
  device.onRelease(() => controller.owners.delete(args.channel));
  return new Pwm(device, controller.ops, args);
}
