// The driver core's messages, from Linux 4.9 to 6.12.
import { errnoName } from '@sdk/core';
import { isUp, kept, type Logged, type State } from './boot.js';
import type { Message } from './reader.js';

const MOST_COMPLAINTS = 3;
/** These stand in the driver's place until there is one. */
const BUSES = new Set(['platform', 'i2c', 'spi', 'amba', 'pci', 'iommu']);
const OLD_FAILURE = /^(\S+): probe of (\S+) (failed with error|rejects match) (-\d+)/;
const DEBUG_RESULT = /^probe of (\S+) returned (-?\d+) after/;
const FAILURE = /^probe with driver \S+ (?:failed with error|rejects match) -(\d+)/;
const PENDING = /^deferred probe pending(?:: (.*))?/;
const DEFERRAL = /probe deferral|defer(?:ring|red)? probe(?! timeout)|probe defer/i;
const ERRNO = /(?:^|[ :=(])-(\d{1,3}|E[A-Z_]{2,12})(?=$|[ :).,])/;
const COMPLAINT = /fail|error|invalid|unable|cannot|can't|could ?n[o']t|not found|missing|timeout|timed out|^no /i;

/** The driver core says nothing of ENODEV and ENXIO, and a paste may lack what it says of the rest. */
const FATAL =
  /fail.*-(?:6|19|110|ENODEV|ENXIO)\b|IRQ index 0 not found|fail(?:ed)? to init|time(?:d )?out(?!, ignoring)/i;
/** Older PCIe drivers fail their probe for an empty slot. */
const NO_LINK = ['ETIMEDOUT', 'ENODEV', 'ENOMEDIUM'];

const nameOf = (errno: string) => (errno.startsWith('E') ? errno : (errnoName(-Number(errno)) ?? `-${errno}`));

/** Puts the results of a probe that do not start with the device's name into the form of Linux 6.12. */
export function rewordProbe(text: string): string {
  if (!text.includes('probe of ')) return text;
  const [, driver, name, result, errno] = OLD_FAILURE.exec(text) ?? [];
  if (driver) return `${driver} ${name}: probe with driver ${driver} ${result} ${errno}`;
  // Before Linux 5.14 or so, 1 meant success, so only the errors that are neither 0 nor 1 are sure.
  const [, device, value = '0'] = DEBUG_RESULT.exec(text) ?? [];
  const number = Math.abs(Number(value));
  if (number === 517) return `platform ${device}: probe deferral`;
  return number > 1 ? `platform ${device}: probe with driver unknown failed with error -${number}` : text;
}

/** A paste of several searches is not in the order of time. */
export function setState(device: Logged, kind: State['kind'], message: Message, details: Partial<State> = {}): void {
  const { state } = device;
  const { seconds } = message;
  if (seconds !== undefined && state?.seconds !== undefined && seconds < state.seconds) return;
  if (state?.kind === 'works' && (kind === 'works' || kind === 'started' || kind === 'retrying')) return;
  if (state?.kind === 'pending' && kind === 'retrying') return;
  device.state = { kind, line: message.line(), seconds, ...kept(details) };
}

/** Where the kernel has no reason, the driver's last word is one. */
export const setPending = (device: Logged, message: Message, reason: string | undefined): void =>
  setState(device, 'pending', message, {
    reason: reason === undefined || reason === '(reason unknown)' ? device.state?.reason : reason,
  });

export function followProbe(device: Logged, driver: string, message: Message, isHarmless: boolean): void {
  const { text } = message;
  if (!BUSES.has(driver) && device.driver !== driver) device.driver = kept(driver);
  if (isHarmless) return;

  const [, failure] = FAILURE.exec(text) ?? [];
  if (failure && device.link?.isUp === false && NO_LINK.includes(nameOf(failure))) return;
  if (failure) return setState(device, 'failed', message, { errno: nameOf(failure) });
  const pending = PENDING.exec(text);
  if (pending) return setPending(device, message, pending[1]);

  const [, number] = ERRNO.exec(text) ?? [];
  const errno = number && nameOf(number);
  if (errno === 'EPROBE_DEFER' || DEFERRAL.test(text)) return setState(device, 'retrying', message, { reason: text });
  // Its supplier came late, as a module does.
  if (device.state?.kind === 'pending' && !BUSES.has(driver) && isLater(message, device.state)) delete device.state;
  if (isUp(device.state) && /^USB bus \d+ deregistered/.test(text)) delete device.state;
  if (device.state?.kind === 'works' || device.host || !(errno || COMPLAINT.test(text))) return;
  // The PHY core's complaint is followed by that of the driver which called it.
  if (driver !== 'phy' && (!device.state || device.state.kind === 'retrying') && FATAL.test(text)) {
    setState(device, 'failed', message, { errno, isGuess: true });
  }
  if (device.complaints.push({ line: message.line(), errno: errno && kept(errno) }) > MOST_COMPLAINTS) {
    device.complaints.shift();
  }
}

const isLater = ({ seconds }: Message, state: State) => (seconds ?? 0) > (state.seconds ?? Infinity);
