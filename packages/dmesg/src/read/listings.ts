// The output of lspci and lsusb, and devices_deferred, each by itself or pasted beside a log.
import { kept, type Boot, type Link, type Logged } from './boot.js';
import { hostOf, linkOf, sawFunction } from './buses.js';
import { setPending, setState } from './probes.js';
import type { Message } from './reader.js';

const FUNCTION = /^([\da-f]{4}:)?([\da-f]{2}):[\da-f]{2}\.\d [A-Z\d][^:]{3,80}: /;
const LINK = /^Lnk(Cap|Sta):.*?Speed ([\d.]+)GT\/s.{0,20}?, Width x(\d+)/;
const ROOT_HUB = /^\/: +Bus (\d+)\.Port \d+: Dev \d+, Class=root_hub, Driver=([^/,]+)/;
const USB_DEVICE = /^__ Port \d+: Dev \d+|^Bus \d{3} Device \d{3}: ID /;
const DEFERRED = /^([\w@][\w@.,:+-]*)(?:\s+([\w.,-]+: .*))?$/;
const PLAINLY_DEFERRED = /^[\da-f]{4,16}\.\S+\s+[\w.,-]+: |^\S+\s+(?:platform|i2c|spi|amba): (?:wait for )?supplier /;

export class Listings {
  /** A bare name counts only here, since `ls /sys/bus/platform/devices` gives the same. */
  private isInDeferred: boolean;
  private card?: { readonly host: Logged; best?: Link };

  constructor(private readonly file: string) {
    this.isInDeferred = this.isDeferredFile;
  }

  get isDeferredFile(): boolean {
    return /deferred[^/\\]*$/.test(this.file);
  }

  /** False if the line is none of these. */
  take(boot: Boot, message: Message, shown: string): boolean {
    return this.deferred(boot, message, shown) || this.pci(boot, message) || this.usb(boot, message);
  }

  private deferred(boot: Boot, message: Message, shown: string): boolean {
    const { text, line } = message;
    const [, name, reason] = DEFERRED.exec(text) ?? [];
    // Without its time, a device's line has this shape too, but for the tab.
    const isEntry = shown.includes(`${name}\t`)
      ? /^[\da-f]{4,16}\./.test(text) || this.isInDeferred
      : !reason && this.isInDeferred;
    if (name === undefined || name.endsWith(':') || !(isEntry || PLAINLY_DEFERRED.test(text))) {
      this.isInDeferred = this.isDeferredFile || text.includes('devices_deferred');
      return false;
    }
    const device = boot.device(name, line);
    if (device) setPending(device, message, reason);
    return true;
  }

  private pci(boot: Boot, message: Message): boolean {
    const [isFunction, domain = '0000:', bus] = FUNCTION.exec(message.text) ?? [];
    if (isFunction) {
      const host = hostOf(boot, domain, message);
      if (host) sawFunction(host, bus !== '00' && !message.text.includes(' PCI bridge'), message);
      this.card = host && bus === '01' ? { host } : undefined;
      return true;
    }
    const [, register, rate, width] = LINK.exec(message.text) ?? [];
    const { card } = this;
    if (register === 'Cap' && card) card.best = linkOf(rate, width);
    if (register === 'Sta' && card?.best) {
      card.host.limited = { line: message.line(), link: linkOf(rate, width), card: card.best };
    }
    return register !== undefined;
  }

  private usb(boot: Boot, message: Message): boolean {
    const [, bus, driver] = ROOT_HUB.exec(message.text) ?? [];
    const host = bus === undefined ? undefined : hostOf(boot, `usb${Number(bus)}`, message);
    if (host) {
      host.driver ??= kept(driver);
      setState(host, 'works', message);
    }
    return bus !== undefined || USB_DEVICE.test(message.text);
  }
}
