import type { RegisterBank } from '@sdk/sim';
import { DEVICE_CONTROL, FIRST_EXTENDED } from '../registers/capabilities.js';
import { AER_ID, CORRECTABLE_MASK, CORRECTABLE_STATUS, FATAL_ERRORS, FIRST_ERROR } from '../registers/events.js';
import { POWER_CAPABILITIES, POWER_CONTROL, POWER_MANAGEMENT_ID, POWER_STATE } from '../registers/events.js';
import { UNCORRECTABLE_MASK, UNCORRECTABLE_STATUS } from '../registers/events.js';
import type { ConfigSpace } from './config-space.js';
import type { EventMessage } from './upstream.js';

const POWER_OFFSET = 0x40;
/** The bit of each in its status register. */
const CORRECTABLE = { receiverError: 0, badPacket: 6 };
const UNCORRECTABLE = { completionTimeout: 14, malformedPacket: 18 };

/** An error that a simulated function can be made to detect. The first two are correctable. */
export type PciError = 'receiverError' | 'badPacket' | 'completionTimeout' | 'malformedPacket';

/** A function's power management and AER capabilities, and the messages that they send to the root port. */
export class FunctionEvents {
  /** @internal */
  readonly aer: RegisterBank;
  private readonly power: RegisterBank;

  /** @internal */
  constructor(
    config: ConfigSpace,
    private readonly express: RegisterBank,
    private readonly send: (message: EventMessage) => void,
  ) {
    const pmeFrom = (1 << POWER_STATE.d0) | (1 << POWER_STATE.d3hot);
    this.power = config
      .addCapability(POWER_MANAGEMENT_ID, POWER_OFFSET)
      .add(POWER_CAPABILITIES, { read: () => ({ version: 3, pmeFrom }) })
      .add(POWER_CONTROL, { read: () => ({ keepsState: 1 }) });
    this.aer = config.addCapability(AER_ID, FIRST_EXTENDED);
    this.aer.add(UNCORRECTABLE_STATUS).add(UNCORRECTABLE_MASK).add(FATAL_ERRORS).add(FIRST_ERROR);
    this.aer.add(CORRECTABLE_STATUS).add(CORRECTABLE_MASK);
  }

  /** In D3hot only its configuration space answers. */
  get isAsleep(): boolean {
    return this.power.get(POWER_CONTROL).state === POWER_STATE.d3hot;
  }

  /** Asks to be woken. The root port hears of it only if PME is enabled. */
  signalPme(): void {
    this.power.set(POWER_CONTROL, { pme: 1 });
    if (this.power.get(POWER_CONTROL).pmeEnable) this.send('pme');
  }

  /** Logs an error. The root port hears of it only if it is unmasked, and its severity is enabled. */
  signalError(error: PciError): void {
    const { aer } = this;
    const isCorrectable = error === 'receiverError' || error === 'badPacket';
    const bit = isCorrectable ? CORRECTABLE[error] : UNCORRECTABLE[error];
    const status = isCorrectable ? CORRECTABLE_STATUS : UNCORRECTABLE_STATUS;
    const masked = aer.get(isCorrectable ? CORRECTABLE_MASK : UNCORRECTABLE_MASK).errors;
    const before = aer.get(status).errors;
    aer.set(status, { errors: before | (1 << bit) });
    if (masked & (1 << bit)) return;
    if (!isCorrectable && (before & ~masked) === 0) aer.set(FIRST_ERROR, { bit });
    const severity = isCorrectable ? 'correctable' : aer.get(FATAL_ERRORS).errors & (1 << bit) ? 'fatal' : 'nonFatal';
    if (this.express.get(DEVICE_CONTROL)[severity]) this.send(severity);
  }
}
