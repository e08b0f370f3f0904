import { DeviceError } from '@sdk/core';
import type { AttachedDevice } from '../host/attached-device.js';
import { endpointOf, type ClassDriver } from '../host/class-driver.js';
import type { HubPort } from '../host/controller.js';
import { PortWatcher } from '../host/port-watcher.js';
import { viewOf } from '../protocol/bytes.js';
import { checkDescriptor, DescriptorType } from '../protocol/descriptors.js';
import { HUB_CLASS, MOST_HUB_TIERS, PortChange, PortFeature, SET_HUB_DEPTH } from '../protocol/hub.js';
import { USB2_CHANGE_FEATURES, USB2_PORT_STATUS, USB3_CHANGE_FEATURES } from '../protocol/hub.js';
import { UsbRequest } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import { listen } from './listen.js';

const LEAST_POWER_GOOD_US = 100_000;
const RESET_POLL_US = 10_000;
const RESET_TIMEOUT_US = 800_000;

class ExternalPort implements HubPort {
  readonly name: string;
  /** A change that has been cleared in the hub, and not yet passed on. */
  private changed = false;

  constructor(
    private readonly hub: AttachedDevice,
    private readonly number: number,
  ) {
    this.name = `${hub.port}.${number}`;
  }

  powerOn(): void {
    this.request(UsbRequest.setFeature, PortFeature.power);
  }

  sense(): { connected: boolean; changed: boolean } {
    const connected = this.readStatus().connected === 1;
    const { changed } = this;
    this.changed = false;
    return { connected, changed };
  }

  reset(): UsbSpeed {
    const { hub } = this;
    const needsWarmReset = isSuperSpeed(hub.speed) && !this.readStatus().enabled;
    this.request(UsbRequest.setFeature, needsWarmReset ? PortFeature.warmReset : PortFeature.reset);
    for (let waited = 0; waited < RESET_TIMEOUT_US; waited += RESET_POLL_US) {
      hub.controller.delay(RESET_POLL_US);
      const { resetting, enabled, lowSpeed, highSpeed } = this.readStatus();
      if (resetting) continue;
      if (!enabled) throw new DeviceError('ENOTCONN', 'the port is not enabled after its reset');
      return isSuperSpeed(hub.speed) ? 'super' : highSpeed ? 'high' : lowSpeed ? 'low' : 'full';
    }
    throw new DeviceError('ETIMEDOUT', 'the port does not come out of reset');
  }

  /** SuperSpeed packets are routed and not broadcast, so a failed device there disturbs no other. */
  disable(): void {
    if (!isSuperSpeed(this.hub.speed)) this.request(UsbRequest.clearFeature, PortFeature.enable);
  }

  /** Clears every change too, or the hub would report it for ever. Both kinds of hub agree on all but the speeds. */
  private readStatus() {
    const { hub, number: index } = this;
    const request = { direction: 'in', type: 'class', recipient: 'other', request: UsbRequest.getStatus } as const;
    const reply = viewOf(hub.control({ ...request, index, length: 4 }, undefined, { exact: true }));
    const changes = reply.getUint16(2, true);
    this.changed ||= (changes & (PortChange.connection | PortChange.enable)) !== 0;
    for (const [bit, feature] of (isSuperSpeed(hub.speed) ? USB3_CHANGE_FEATURES : USB2_CHANGE_FEATURES).entries()) {
      if (feature !== undefined && changes & (1 << bit)) this.request(UsbRequest.clearFeature, feature);
    }
    return USB2_PORT_STATUS.decode(reply.getUint16(0, true));
  }

  private request(request: number, value: number): void {
    this.hub.control({ direction: 'out', type: 'class', recipient: 'other', request, value, index: this.number });
  }
}

function readHubDescriptor(hub: AttachedDevice) {
  const type = isSuperSpeed(hub.speed) ? 'superSpeedHub' : 'hub';
  const request = { request: UsbRequest.getDescriptor, value: DescriptorType[type] << 8 };
  const view = checkDescriptor(hub.control({ direction: 'in', type: 'class', ...request, length: 12 }), type, 7);
  const thinkTime = hub.speed === 'high' ? (view.getUint8(3) >> 5) & 3 : 0;
  return { ports: view.getUint8(2), thinkTime, powerGoodUs: view.getUint8(5) * 2000 };
}

export const hubDriver: ClassDriver<void> = {
  name: 'hub',
  matches: { classCode: HUB_CLASS },
  probe(hub, usbInterface) {
    const depth = hub.place.route.length;
    if (depth >= MOST_HUB_TIERS) throw new DeviceError('EINVAL', `USB allows only ${MOST_HUB_TIERS} hubs in a chain`);
    const statusEndpoint = endpointOf(usbInterface, 'interrupt', 'in');
    const { powerGoodUs, ...facts } = readHubDescriptor(hub);
    hub.channel.update({ hub: facts });
    if (isSuperSpeed(hub.speed)) hub.control({ direction: 'out', type: 'class', request: SET_HUB_DEPTH, value: depth });

    const ports = Array.from({ length: facts.ports }, (_, index) => new ExternalPort(hub, index + 1));
    for (const port of ports) port.powerOn();
    hub.controller.delay(Math.max(powerGoodUs, LEAST_POWER_GOOD_US));
    hub.log('info', `hub with ${facts.ports} ports`);
    hub.downstream = new PortWatcher(hub.bus, ports, hub);
    listen(hub, statusEndpoint, { noun: 'hub', beforeRead: () => hub.downstream?.scan() });
  },
};
