import { interruptAt, type DtNode, type Specifier } from '@sdk/dt';
import type { Device } from './device.js';
import { DeviceError } from './errors.js';
import type { Site } from './finding.js';
import type { Kernel } from './kernel.js';
import type { InterruptSource, Trigger } from './platform.js';
import { indexIn, pick, Providers, readTree, toRequest, unlisted } from './providers.js';
import type { Request, RequiredRequest, Translate } from './providers.js';
import type { Service } from './service.js';

/** One line of an interrupt source, and how it triggers. */
export interface InterruptLine {
  /** The platform's root controller unless given. */
  readonly source?: InterruptSource;
  readonly line: number;
  readonly trigger: Trigger;
  /** Where the tree names it. */
  readonly site?: Site;
}

/** Returns whether its device was the one that interrupted. */
export type InterruptHandler = () => boolean;

interface Claim {
  readonly device: Device;
  readonly interrupt: InterruptLine;
  readonly shared: boolean;
  readonly handler: InterruptHandler;
}

interface ActiveLine {
  claims: Claim[];
  mask: () => void;
}

const LIST = { property: 'interrupts', cells: '#interrupt-cells', names: 'interrupt-names' };
const LEVEL_HIGH = 4;
const UNHANDLED_BEFORE_MASKING = 100;

const INTERRUPTS: Service<
  { controllers: Providers<InterruptLine>; active: Map<InterruptSource, Map<number, ActiveLine>> },
  Kernel
> = {
  name: 'core.interrupts',
  create: () => ({
    controllers: new Providers({ noun: 'interrupt', list: LIST, whenUnlisted: 'ENXIO' }),
    active: new Map(),
  }),
};

const TRIGGERS: Readonly<Record<number, Trigger>> = {
  0: 'none',
  1: 'edge-rising',
  2: 'edge-falling',
  3: 'edge-both',
  4: 'level-high',
  8: 'level-low',
};

/** Decodes the IRQ_TYPE_* bits of a flags cell. */
export function triggerOf(flags: number): Trigger {
  const trigger = TRIGGERS[flags & 0xf];
  if (trigger) return trigger;
  throw DeviceError.of('EINVAL', {
    id: 'interrupt-trigger-unsupported',
    message: `${flags & 0xf} is not a trigger type; they are 1, 2, 3, 4 and 8`,
    fix: 'use one IRQ_TYPE_* macro; the blocks of a chip mostly have IRQ_TYPE_LEVEL_HIGH',
  });
}

/** Makes the device an interrupt controller, on its own node or on `node`, until it is released. */
export function provideInterrupts(device: Device, translate: Translate<InterruptLine>, node?: DtNode): void {
  device.kernel.service(INTERRUPTS).controllers.add(device, translate, node);
}

/** The line that a specifier means, for one that the caller has routed itself. Defers until its controller has probed. */
export function resolveInterrupt(device: Device, node: DtNode, specifier: Specifier): InterruptLine {
  const { item, site } = device.kernel.service(INTERRUPTS).controllers.resolve(device, node, specifier);
  return { ...item, site };
}

/** To a driver, an entry that cannot be read or mapped is one that is not there. A trigger is refused only later. */
function mapEntry(device: Device, node: DtNode, index: number): InterruptLine | undefined {
  try {
    const specifier = readTree(() => interruptAt(node, index));
    return specifier && resolveInterrupt(device, node, specifier);
  } catch (error) {
    if (!DeviceError.is(error, 'EINVAL') || error.finding?.id === 'interrupt-trigger-unsupported') throw error;
    throw new DeviceError('ENXIO', error.message, error);
  }
}

/** Finds an interrupt without claiming it. Defers until its controller has probed. */
export function getInterrupt(device: Device, request?: RequiredRequest): InterruptLine;
export function getInterrupt(device: Device, request: Request): InterruptLine | undefined;
export function getInterrupt(device: Device, selector: string | Request = {}): InterruptLine | undefined {
  const request = toRequest(selector);
  const node = request.node ?? device.node;
  device.step(`get interrupt ${request.name ?? request.index ?? 0}`);
  if (device.spec.interrupts) {
    const row = pick(device.spec.interrupts, request);
    if (row) return { line: row.line, trigger: row.trigger ?? 'level-high' };
  } else if (node) {
    const index = indexIn(node, LIST.names, request);
    const interrupt = index < 0 ? undefined : mapEntry(device, node, index);
    if (interrupt) return interrupt;
  }
  if (request.optional) return undefined;
  const property = node?.has('interrupts-extended') ? 'interrupts-extended' : 'interrupts';
  throw unlisted('ENXIO', 'interrupt', device, { ...LIST, property }, request);
}

/** For a line that a driver chains to interrupts of its own. Linux goes on if its trigger is refused, at level-high. */
export function getChainedInterrupt(device: Device, request: RequiredRequest = {}): InterruptLine {
  try {
    return getInterrupt(device, request);
  } catch (error) {
    if (!DeviceError.is(error) || error.finding?.id !== 'interrupt-trigger-unsupported') throw error;
    const node = device.requireNode();
    const specifier = interruptAt(node, indexIn(node, LIST.names, toRequest(request)));
    if (!specifier) throw error;
    device.report({ ...error.finding, severity: 'warning' });
    return resolveInterrupt(device, node, {
      ...specifier,
      args: specifier.args.with(Math.min(specifier.args.length - 1, 2), LEVEL_HIGH),
    });
  }
}

/** Claims a line until the device is released. Two handlers may have one line only if both say `shared`. */
export function requestInterrupt(
  device: Device,
  interrupt: InterruptLine,
  handler: InterruptHandler,
  { shared = false } = {},
): void {
  device.step(`request interrupt ${interrupt.line}`);
  const source = interrupt.source ?? device.kernel.platform;
  const { active } = device.kernel.service(INTERRUPTS);
  const lines = active.get(source) ?? new Map<number, ActiveLine>();
  active.set(source, lines);

  const claim = { device, interrupt, shared, handler };
  const owner = lines.get(interrupt.line)?.claims[0];
  if (owner && !(owner.shared && shared && owner.interrupt.trigger === interrupt.trigger)) throw busy(claim, owner);

  const line = lines.get(interrupt.line) ?? unmask(source, interrupt);
  lines.set(interrupt.line, line);
  line.claims = [...line.claims, claim];
  device.onRelease(() => {
    line.claims = line.claims.filter((other) => other !== claim);
    if (line.claims.length > 0) return;
    lines.delete(interrupt.line);
    line.mask();
  });
}

function unmask(source: InterruptSource, { line, trigger }: InterruptLine): ActiveLine {
  let unhandled = 0;
  const active: ActiveLine = {
    claims: [],
    mask: source.attachInterrupt(line, trigger, () => {
      let handled = false;
      for (const { device, handler } of active.claims) handled = (device.guard(handler) ?? false) || handled;
      unhandled = handled ? 0 : unhandled + 1;
      if (unhandled < UNHANDLED_BEFORE_MASKING) return;

      active.mask();
      active.mask = () => {};
      for (const { device, interrupt } of active.claims) {
        const message = `interrupt ${line} keeps firing and no handler owns up to it, so it is switched off, or the kernel hangs`;
        device.log('error', message);
        device.report({ id: 'interrupt-storm', severity: 'error', message, at: interrupt.site, symptom: true });
      }
    }),
  };
  return active;
}

function busy({ device, interrupt }: Claim, owner: Claim): DeviceError {
  const holder = owner.device === device ? 'it holds that line already' : `${owner.device.name} holds that line`;
  return DeviceError.of('EBUSY', {
    id: 'interrupt-conflict',
    message: `${device.name} asks for interrupt ${interrupt.line}, but ${holder} and they cannot share it`,
    at: interrupt.site,
    related: owner.interrupt.site && [{ at: owner.interrupt.site, message: 'the line is first claimed here' }],
    fix: 'give each use its own interrupt number',
  });
}
