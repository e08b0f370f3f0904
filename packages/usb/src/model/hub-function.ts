import type { FunctionEndpoint, UsbFunction } from '../functions/function.js';
import { le16, NO_BYTES } from '../protocol/bytes.js';
import { descriptor, DescriptorType, type InterfaceDescriptor } from '../protocol/descriptors.js';
import { CLEAR_TT_BUFFER, HUB_CLASS, MOST_HUB_TIERS, PortChange, PortFeature, SET_HUB_DEPTH } from '../protocol/hub.js';
import { USB2_CHANGE_FEATURES, USB3_CHANGE_FEATURES } from '../protocol/hub.js';
import { UsbRequest, type SetupPacket } from '../protocol/requests.js';
import { isSuperSpeed, type UsbSpeed } from '../protocol/speed.js';
import { HubPortModel } from './hub-port.js';
import type { UsbCable } from './peripheral.js';

const STATUS_CHANGES = 0x81;
/** Power is switched, and over-current sensed, for each port. */
const CHARACTERISTICS = 0x09;
const POWER_GOOD_IN_2_MS = 10;

/** The requests and the status endpoint of one half of a hub. */
export class HubFunction implements UsbFunction {
  readonly ports: readonly HubPortModel[];
  /** That of its upstream link. */
  speed: UsbSpeed;
  /** Which four bits of a route string are this hub's. It routes nothing until the host has said. */
  depth: number | undefined;
  private statusChanges: FunctionEndpoint | undefined;

  constructor(maxSpeed: UsbSpeed, portCount: number, cable: () => UsbCable | undefined) {
    const owner = { time: () => cable()?.time, onChange: () => this.announce(), onWake: () => cable()?.wake() };
    this.speed = maxSpeed;
    this.ports = Array.from({ length: portCount }, () => new HubPortModel(maxSpeed, owner));
  }

  private get bitmapSize(): number {
    return (this.ports.length >> 3) + 1;
  }

  interfaces(speed: UsbSpeed): InterfaceDescriptor[] {
    const interval = speed === 'full' ? 255 : isSuperSpeed(speed) ? 8 : 12;
    const changes = { address: STATUS_CHANGES, maxPacket: this.bitmapSize, interval, maxBurst: 0 };
    const endpoints = [{ ...changes, type: 'interrupt' as const }];
    return [{ number: 0, alternate: 0, classCode: HUB_CLASS, subclass: 0, protocol: 0, endpoints, extra: [] }];
  }

  start(endpoint: (address: number) => FunctionEndpoint): void {
    this.statusChanges = endpoint(STATUS_CHANGES);
  }

  stop(): void {
    this.statusChanges = this.depth = undefined;
    for (const port of this.ports) {
      port.link.powered.set(false);
      port.changes = 0;
    }
  }

  control(setup: SetupPacket): Uint8Array | 'stall' {
    if (setup.type !== 'class') return 'stall';
    if (setup.recipient === 'device') return this.answerForHub(setup);
    const port = this.ports[(setup.index & 0xff) - 1];
    if (setup.recipient !== 'other' || !port || !this.statusChanges) return 'stall';
    if (setup.request === UsbRequest.getStatus) return Uint8Array.of(...le16(port.status), ...le16(port.changes));
    if (setup.request === UsbRequest.setFeature) return this.setFeature(port, setup) ? NO_BYTES : 'stall';
    if (setup.request === UsbRequest.clearFeature) return this.clearFeature(port, setup.value) ? NO_BYTES : 'stall';
    // The translator keeps nothing between transactions.
    return setup.request === CLEAR_TT_BUFFER && this.speed === 'high' ? NO_BYTES : 'stall';
  }

  private answerForHub({ request, value }: SetupPacket): Uint8Array | 'stall' {
    const superSpeed = isSuperSpeed(this.speed);
    if (request === UsbRequest.getStatus) return new Uint8Array(4);
    if (request === SET_HUB_DEPTH && superSpeed && value < MOST_HUB_TIERS) {
      this.depth = value;
      return NO_BYTES;
    }
    const type = superSpeed ? DescriptorType.superSpeedHub : DescriptorType.hub;
    if (request !== UsbRequest.getDescriptor || value >> 8 !== type) return 'stall';
    const bitmap = (fill: number) => new Array<number>(this.bitmapSize).fill(fill);
    const tail = superSpeed ? [0, 0, 0, 0, 0] : [...bitmap(0), ...bitmap(0xff)];
    return descriptor(type, this.ports.length, ...le16(CHARACTERISTICS), POWER_GOOD_IN_2_MS, 0, ...tail);
  }

  private setFeature(port: HubPortModel, { value: feature, index }: SetupPacket): boolean {
    const superSpeed = isSuperSpeed(this.speed);
    const isWarmReset = feature === PortFeature.warmReset && superSpeed;
    if (feature === PortFeature.linkState && superSpeed) return port.requestLinkState(index >> 8);
    if (feature === PortFeature.power) port.link.powered.set(true);
    else if (feature === PortFeature.suspend && !superSpeed) port.suspend();
    else if (feature === PortFeature.reset) port.reset(this.speed, PortChange.reset);
    else if (isWarmReset) port.reset(this.speed, PortChange.reset | PortChange.warmReset);
    else return false;
    return true;
  }

  private clearFeature(port: HubPortModel, feature: number): boolean {
    const superSpeed = isSuperSpeed(this.speed);
    const change = (superSpeed ? USB3_CHANGE_FEATURES : USB2_CHANGE_FEATURES).findIndex((each) => each === feature);
    if (change >= 0) port.changes &= ~(1 << change);
    else if (feature === PortFeature.power) port.link.powered.set(false);
    else if (feature === PortFeature.enable && !superSpeed) port.disable();
    else if (feature === PortFeature.suspend && !superSpeed) port.resume();
    else return false;
    this.announce();
    return true;
  }

  /** The endpoint answers with the bitmap for as long as any change is left uncleared. */
  private announce(): void {
    const bitmap = this.ports.reduce((bits, { changes }, index) => (changes ? bits | (2 << index) : bits), 0);
    this.statusChanges?.flush();
    if (bitmap === 0) return;
    this.statusChanges?.send(Uint8Array.from(le16(bitmap).slice(0, this.bitmapSize)), () => this.announce());
  }
}
