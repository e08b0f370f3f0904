import {
  DeviceError,
  treeEdit,
  type Candidate,
  type Device,
  type InterruptLine,
  type Site,
  type Trigger,
} from '@sdk/core';

/** What a controller can do to its lines. An `id` is a line's number in specifiers; levels are those on the wire. */
export interface GpioOps {
  /** How many cells its driver takes in a specifier, whatever `#gpio-cells` says. Any but none unless given. */
  readonly cells?: number;
  /** Gives the line's name, such as `PA.00`, or throws EINVAL for a line that the controller lacks. */
  readonly nameOf?: (id: number) => string;
  /** Every line's id, in the order of `gpio-line-names`. Give it where ids have gaps; 0, 1, 2… otherwise. */
  readonly ids?: readonly number[];
  /** For a controller on which a specifier can reach another line than it names: the id of the line reached. */
  readonly translate?: (id: number, user: GpioUser) => number;
  /** For the first claim of a line, which it may refuse. */
  readonly request?: (id: number, claim: GpioClaim) => void;
  readonly free?: (id: number) => void;
  readonly setInput: (id: number) => void;
  /** Also used to change the level of a line that is an output already. */
  readonly setOutput: (id: number, level: boolean) => void;
  readonly get: (id: number) => boolean;
  readonly setDebounce?: (id: number, us: number) => void;
  readonly interrupt?: (id: number, trigger: Trigger) => InterruptLine;
}

/** Who names a line, and where. */
export interface GpioUser {
  readonly consumer: Device;
  readonly site: Site | undefined;
}

/** One consumer's or hog's claim on a line. */
export interface GpioClaim {
  readonly device: Device;
  /** Who to name in a conflict: the consumer, or the hog. */
  readonly owner: string;
  readonly site: Site | undefined;
  readonly activeLow: boolean;
  /** Joins whoever has the line already, as regulators with one enable line do. */
  readonly shared: boolean;
}

/** One line of a controller, and who has it. */
export class GpioLine {
  /** The first one decides the polarity. */
  readonly claims: GpioClaim[] = [];

  /** @internal */
  constructor(
    readonly controller: Device,
    readonly id: number,
    readonly name: string,
    readonly ops: GpioOps,
    /** What `gpio-line-names` calls it, which is usually its net on the schematic. */
    readonly label?: string,
  ) {}

  /** @internal Holds the line until the claiming device is released. */
  claim(claim: GpioClaim): void {
    const [first] = this.claims;
    if (first && !claim.shared) {
      const called = this.label ? `${this.name} (${this.label})` : this.name;
      const isOwn = first.site !== undefined && first.site.node === claim.site?.node;
      throw DeviceError.of('EBUSY', {
        id: 'gpio-conflict',
        message: isOwn
          ? `${claim.owner} asks for GPIO ${called} of ${this.controller.name} twice, in ${first.site.property} and in ${claim.site?.property}`
          : `${claim.owner} asks for GPIO ${called} of ${this.controller.name}, which ${first.owner} holds`,
        at: claim.site,
        related: first.site && [{ at: first.site, message: `${first.owner} takes the line here` }],
        fix: 'check the schematic for who owns this line, and move or remove the other use',
        candidates: first.site?.node.has('gpio-hog') && claim.site ? [first.site, claim.site].map(withoutUse) : [],
      });
    }
    if (!first) this.request(claim);
    this.claims.push(claim);
    claim.device.onRelease(() => {
      this.claims.splice(this.claims.indexOf(claim), 1);
      if (this.claims.length === 0) this.ops.free?.(this.id);
    });
  }

  private request(claim: GpioClaim): void {
    const at = claim.site;
    try {
      this.ops.request?.(this.id, claim);
    } catch (error) {
      // The controller knows why it refuses, but not who asks.
      if (DeviceError.is(error) && error.finding) throw DeviceError.of(error.errno, { at, ...error.finding });
      throw error;
    }
  }
}

/** Gives up a line: a hog goes whole, and a device loses the property. */
function withoutUse({ node, property = 'gpios' }: Site): Candidate {
  return [node.has('gpio-hog') ? treeEdit.deleteNode(node) : treeEdit.delete(node, property)];
}
