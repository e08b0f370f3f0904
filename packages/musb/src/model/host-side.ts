import { UsbPort } from '@sdk/usb/model';
import { BusEvent, Power } from '../registers.js';
import type { CoreState } from './core-state.js';
import { ControlEngine, InEngine, OutEngine, type Engine, type Link } from './host-engines.js';

/** The shortest signals that a device has to act on. */
const RESET_NS = 10e6;
const RESUME_NS = 20e6;

/** The core as a host: its port, and an engine for each half of each endpoint. */
export class HostSide {
  readonly port: UsbPort;
  readonly control: ControlEngine;
  readonly outs: readonly Engine[];
  readonly ins: readonly Engine[];
  private readonly engines: readonly Engine[];
  private link: Link | undefined;
  private isAsleep = false;
  private signalledAt = 0;

  constructor(private readonly core: CoreState) {
    const link = () => (this.isAsleep ? undefined : this.link);
    const others = core.endpoints.slice(1);
    this.control = new ControlEngine(core, core.control, core.control.tx, link);
    this.outs = [this.control, ...others.map((endpoint) => new OutEngine(core, endpoint, endpoint.tx, link))];
    this.ins = [this.control, ...others.map((endpoint) => new InEngine(core, endpoint, endpoint.rx, link))];
    this.engines = [...new Set([...this.outs, ...this.ins])];
    this.port = new UsbPort('high', {
      onConnection: () => {
        this.setLink(undefined);
        core.raiseBus(this.port.peripheral ? BusEvent.connect : BusEvent.disconnect);
      },
      onWake: () => {
        for (const engine of this.engines) engine.wake();
      },
      onResume: () => this.isAsleep && core.raiseBus(BusEvent.resume),
    });
  }

  /** Acts on the bits of POWER that have just changed. */
  signal(before: number): void {
    const { power, time } = this.core;
    const [raised, dropped] = [power & ~before, before & ~power];
    if (raised & (Power.reset | Power.resume)) this.signalledAt = time.now;
    const heldNs = time.now - this.signalledAt;

    if (raised & Power.reset) this.setLink(undefined);
    if (dropped & Power.reset && heldNs >= RESET_NS) this.finishReset();
    if (raised & Power.suspend) this.sleep(true);
    if (dropped & Power.resume && heldNs >= RESUME_NS) this.sleep(false);
  }

  private finishReset(): void {
    const { peripheral, speed: best } = this.port;
    if (!peripheral || !best) return;
    const speed = best === 'high' && !(this.core.power & Power.highSpeedEnable) ? 'full' : best;
    peripheral.reset(speed);
    this.setLink({ peripheral, speed });
  }

  private sleep(isAsleep: boolean): void {
    this.isAsleep = isAsleep;
    this.link?.peripheral.suspend?.(isAsleep);
    for (const engine of this.engines) engine.update();
  }

  private setLink(link: Link | undefined): void {
    this.link = link;
    this.isAsleep = false;
    this.core.setPower(Power.highSpeed, link?.speed === 'high');
    for (const engine of this.engines) engine.update();
  }
}
