// Who holds each pin of a controller, and what happens to the second to ask.
import type { DtNode } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Site } from './finding.js';
import { treeEdit } from './tree-edit.js';
import { isWithin } from './tree-queries.js';

/** One pin that a state muxes. */
export interface PinMux {
  /** Any number that tells it from the controller's other pins. */
  readonly pin: number;
  /** Writes the mux. Leave it out for a pin that no model looks at. */
  readonly apply?: () => void;
}

/** What a chip knows of its pin controller. */
export interface PinOps {
  /** The pins of a node that a `pinctrl-N` names. Throws what Linux's driver returns for one that it cannot read. */
  readonly parse: (state: DtNode) => readonly PinMux[];
  /** As schematics or Linux's log call it. */
  readonly nameOf?: (pin: number) => string;
  /** Set where a pin cannot be in a state and be requested as a GPIO too. */
  readonly isStrict?: boolean;
  /** For a controller on which requesting a GPIO switches its pin's mux. */
  readonly selectGpio?: (pin: number) => void;
}

/** Who asks for a pin, and where the tree says so. */
export interface PinUser {
  readonly device: Device;
  readonly site: Site | undefined;
}

interface Claim extends PinUser {
  readonly isGpio: boolean;
}

/** Whether its driver only stands in for one that Linux may not have, or may probe at another time. */
export const isStandIn = ({ driver }: Device): boolean => driver?.compatible === undefined;

const waitsFor = ({ kernel }: Device, waiter: Device, node: DtNode) =>
  kernel.topology.awaitedBy(waiter).some((supplier) => isWithin(supplier, node));

/** Whether failing it says more than a warning would. The children of a plain bus probe whether or not it does. */
export function isWorthFailing(device: Device): boolean {
  const { node, kernel } = device;
  if (!isStandIn(device)) return true;
  if (!node || node.compatible.includes('simple-bus')) return false;
  return [...kernel.devices].some((other) => !isStandIn(other) && waitsFor(device, other, node));
}

/** The pins of one controller. */
export class PinController {
  private readonly claims = new Map<number, Claim[]>();

  constructor(
    readonly device: Device,
    readonly ops: PinOps,
  ) {}

  /** Holds the pin until the user is released. False if it stays with another, whose claim may not be real. */
  claim(pin: number, claim: Claim): boolean {
    const { isStrict, selectGpio } = this.ops;
    const held = this.claims.get(pin) ?? [];
    const rivals = held.filter((other) =>
      other.isGpio === claim.isGpio ? !claim.isGpio && other.device !== claim.device : isStrict,
    );
    for (const rival of rivals) {
      if (this.isSurelyFirst(rival, claim) && isWorthFailing(claim.device)) throw this.conflict(pin, rival, claim);
      // Two states that may clash are found from the tree alone.
      const finding = rival.isGpio !== claim.isGpio && this.conflict(pin, rival, claim).finding;
      if (finding) claim.device.report({ ...finding, severity: 'warning' });
    }
    this.claims.set(pin, held);
    held.push(claim);
    claim.device.onRelease(() => held.splice(held.indexOf(claim), 1));
    // Where the order of probes decides, a device that is simulated keeps its pin.
    if (claim.isGpio || !isStandIn(claim.device)) return true;
    return rivals.length === 0 && !(selectGpio && held.some(({ isGpio }) => isGpio));
  }

  /** Of two devices that both have drivers, one fails whichever is first. */
  private isSurelyFirst({ device: holder }: Claim, { device }: Claim): boolean {
    if (holder === this.device || holder === device || !(isStandIn(holder) || isStandIn(device))) return true;
    const { node } = holder;
    if (!node || node.compatible.includes('simple-bus') || device.kernel.topology.inCycle(holder, device)) return false;
    return waitsFor(device, device, node);
  }

  private conflict(pin: number, first: Claim, second: Claim): DeviceError {
    const name = this.ops.nameOf?.(pin) ?? String(pin);
    const nameOf = ({ device }: Claim) => device.node?.name ?? device.name;
    const how = ({ isGpio }: Claim) => (isGpio ? 'as a GPIO' : 'in its pin state');
    const isOwn = first.device === second.device;
    const state = first.isGpio ? second.site : first.site;
    return DeviceError.of('EINVAL', {
      id: 'pin-conflict',
      message: `${nameOf(second)} asks for pin ${name} ${how(second)}, which ${isOwn ? 'it' : nameOf(first)} already holds ${how(first)}`,
      at: second.site,
      related: first.site && [{ at: first.site, message: `${nameOf(first)} takes it here` }],
      fix: isOwn
        ? 'take the pin out of the state: this controller muxes a GPIO when it is requested'
        : 'leave the pin to one of them: move the other to its own pins, or disable it if it is not wired',
      candidates:
        isOwn && state?.property ? [[treeEdit.replaceCells(state.node, state.property, state.cell ?? 0, [], 1)]] : [],
    });
  }
}
