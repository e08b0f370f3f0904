import type { LinkStatus } from '../host/function.js';
import { BridgeModel } from './bridge.js';
import { PciCard } from './card.js';
import { DownstreamPort } from './downstream-port.js';
import type { FunctionModel } from './function.js';
import { STOCK_VENDOR } from './stock.js';
import type { Upstream } from './upstream.js';

const DEVICE_ID = { upstream: 0x5701, downstream: 0x5702 };

class UpstreamPort extends BridgeModel {
  readonly ports: readonly DownstreamPort[];

  constructor(cards: readonly (PciCard | undefined)[], link: LinkStatus) {
    super({ vendorId: STOCK_VENDOR, deviceId: DEVICE_ID.upstream, link }, 'upstreamPort');
    const state = () => ({ isTraining: this.upstream !== undefined, perstAsserted: !this.upstream });
    this.ports = cards.map((card) => {
      const port = new DownstreamPort(
        { vendorId: STOCK_VENDOR, deviceId: DEVICE_ID.downstream, link },
        'downstreamPort',
        state,
      );
      if (card) port.plug(card);
      this.onReset(() => port.reset());
      return port;
    });
  }

  override connect(upstream: Upstream | undefined): void {
    super.connect(upstream);
    const below = upstream && this.passingUpTo(upstream);
    this.ports.forEach((port, device) => port.connect(below, device << 3));
  }

  protected devices(): readonly (readonly FunctionModel[])[] {
    return this.ports.map((port) => [port]);
  }
}

/** A switch, with a downstream port for each entry of `cards`. Those links train once its own is up. */
export class PciSwitch extends PciCard {
  constructor(cards: readonly (PciCard | undefined)[], { link = { gen: 4, width: 4 } }: { link?: LinkStatus } = {}) {
    if (cards.length > 32) throw new RangeError(`a switch has at most 32 ports, not ${cards.length}`);
    super([new UpstreamPort(cards, link)]);
  }
}
