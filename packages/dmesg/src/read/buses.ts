// Which controller each USB device and PCI function is under, and what its presence shows.
import { kept, type Boot, type Link, type Logged } from './boot.js';
import { setState } from './probes.js';
import type { Message } from './reader.js';

const MOST_HOSTS = 1000;
const USB_BUS = /^new USB bus registered, assigned bus number (\d+)/;
const REGISTERS = /^irq \d+, io mem 0x([\da-f]+)/;
const PCI_BUS = /^PCI host bridge to bus ([\da-f]{4}:)/;
const USB_NAME = /^(?:usb(\d+)-port(\d+)|(\d+)-([\d.]+)(?:-port(\d+)|:\d+\.\d+)?)$/;
const PCI_NAME = /^([\da-f]{4}:)([\da-f]{2}):[\da-f]{2}\.\d$/;
const FUNCTION = /^\[[\da-f]{4}:[\da-f]{4}\] type (\d\d)/;
const LIMITED =
  /limited by ([\d.]+) GT\/s(?: PCIe)? x(\d+) link at [\da-f]{4}(:00:\S+) \(capable of \S+ Gb\/s with ([\d.]+) GT\/s(?: PCIe)? x(\d+)/;
const RATES = [2.5, 5, 8, 16, 32, 64];

export const linkOf = (rate = '', width = ''): Link => ({ gen: RATES.indexOf(Number(rate)) + 1, width: Number(width) });

/** The controller of `usb1` or of the PCI domain `0004:`, or a stand-in where the log has not named it. */
export function hostOf(boot: Boot, bus: string, { line }: Message): Logged | undefined {
  const isUsb = bus.startsWith('usb');
  const known = boot.hosts.get(bus);
  const host = known ?? boot.device(isUsb ? `USB bus ${bus.slice(3)}` : `PCI domain ${bus.slice(0, 4)}`, line);
  if (host && !known) Object.assign(host, isUsb ? { bus: 'usb' } : { bus: 'pci', domain: Number.parseInt(bus, 16) });
  return host;
}

/** A function that has been found shows that its host works, and one that is no bridge that the link is up. */
export function sawFunction(host: Logged, isEndpoint: boolean, message: Message): void {
  setState(host, 'works', message);
  if (isEndpoint && !host.link?.isUp) host.link = { line: message.line(), isUp: true };
}

function usbDevice(boot: Boot, match: RegExpExecArray, message: Message): Logged | undefined {
  const [, rootBus, rootPort, bus = rootBus, ports = rootPort, port] = match;
  // A hub's port has the name of the device that is in it.
  const device = boot.device(`usb ${bus}-${ports}${port ? `.${port}` : ''}`, message.line);
  const host = device && (device.host = hostOf(boot, `usb${bus}`, message));
  if (host && message.text.startsWith('New USB device found')) {
    setState(host, 'works', message);
    device.sightings.delete('log-usb-errors');
  }
  return device;
}

function pciFunction(boot: Boot, [name, domain = '', bus]: RegExpExecArray, message: Message): Logged | undefined {
  const device = boot.device(name, message.line);
  const host = device && (device.host = hostOf(boot, domain, message));
  if (!host) return device;
  const [, header] = FUNCTION.exec(message.text) ?? [];
  // Some root ports call themselves endpoints.
  if (header) sawFunction(host, header === '00' && bus !== '00', message);
  const [, rate, width, port, cardRate, cardWidth] = LIMITED.exec(message.text) ?? [];
  if (rate)
    host.limited = {
      line: message.line(),
      link: linkOf(rate, width),
      card: linkOf(cardRate, cardWidth),
      port: kept(port),
    };
  return device;
}

/** The device that a line is about. */
export function followBuses(boot: Boot, driver: string, name: string, message: Message, hasMeaning: boolean) {
  const { text, line } = message;
  // An I2C chip, 1-0025, looks like a USB device.
  const usb = !/^\d+-[\da-f]{4}$/.test(name) && USB_NAME.exec(name);
  if (usb) return usbDevice(boot, usb, message);
  const pci = PCI_NAME.exec(name);
  const matters = hasMeaning || text.includes('probe') || /usb|hci|pci/.test(driver);
  const device = pci ? pciFunction(boot, pci, message) : boot.device(name, line, matters);
  if (!device) return undefined;

  const [, number] = USB_BUS.exec(text) ?? [];
  const [, domain] = PCI_BUS.exec(text) ?? [];
  const bus = number ? `usb${number}` : domain;
  if (bus && boot.hosts.size < MOST_HOSTS) {
    boot.hosts.set(kept(bus), device);
    device.bus = number ? 'usb' : 'pci';
    setState(device, number ? 'started' : 'works', message);
  }
  const [, address] = REGISTERS.exec(text) ?? [];
  if (address) device.address = Number.parseInt(address, 16);
  return device;
}
