import { ProbeDeferral, Providers, toRequest } from '@sdk/core';
import type { Device, Kernel, Request, RequiredRequest, Service } from '@sdk/core';

/** What a memory controller offers to the drivers that must come after it. */
export interface MemoryController {
  readonly device: Device;
  /** Makes the DMA of `client` carry `streamId` to the IOMMU, where the controller has a say in that. */
  readonly assignStreamId?: (client: Device, streamId: number) => void;
}

/** A controller as one consumer holds it, with the cells that follow its phandle. */
export interface HeldMemoryController extends MemoryController {
  readonly args: readonly number[];
}

/** Which memory controller to get, with fallbacks for older trees. */
export interface MemoryControllerRequest extends Request {
  /** A property with one bare phandle, read where there is no `memory-controllers`: `nvidia,memory-controller`. */
  readonly property?: string;
  /** For trees with no phandle at all: the first device with one of these. */
  readonly compatible?: readonly string[];
}

const NOUN = 'memory controller';
const LIST = {
  property: 'memory-controllers',
  cells: '#memory-controller-cells',
  names: 'memory-controller-names',
  optionalCells: true,
};

const REGISTRY: Service<{ providers: Providers<MemoryController>; byDevice: Map<Device, MemoryController> }, Kernel> = {
  name: 'memory-controller.registry',
  create: () => ({ providers: new Providers({ noun: NOUN, list: LIST, whenUnlisted: 'ENOENT' }), byDevice: new Map() }),
};

/** Registers the device until it is released. Give its driver `pinnedByConsumers`, so that it stays while it is held. */
export function provideMemoryController(device: Device, operations: Omit<MemoryController, 'device'> = {}): void {
  const { providers, byDevice } = device.kernel.service(REGISTRY);
  const controller = { ...operations, device };
  providers.add(device, () => controller);
  byDevice.set(device, controller);
  device.onRelease(() => byDevice.delete(device));
}

/** Holds a controller until the device is released. Defers until it registers; ENOENT if the tree names none. */
export function getMemoryController(
  device: Device,
  request?: RequiredRequest<MemoryControllerRequest>,
): HeldMemoryController;
export function getMemoryController(device: Device, request: MemoryControllerRequest): HeldMemoryController | undefined;
export function getMemoryController(
  device: Device,
  selector: string | MemoryControllerRequest = {},
): HeldMemoryController | undefined {
  const request: MemoryControllerRequest = toRequest(selector);
  const { property, compatible } = request;
  const lists = (name: string) => device.spec.lookups?.[name] !== undefined || (request.node ?? device.node)?.has(name);
  const isBare = property !== undefined && !lists(LIST.property);

  if (compatible && !lists(isBare ? property : LIST.property)) {
    const controller = byCompatible(device, compatible);
    if (controller) return { ...controller, args: [] };
  }
  const { providers } = device.kernel.service(REGISTRY);
  const found = isBare
    ? providers.find(device, { node: request.node, optional: request.optional }, { property, cells: 0 })
    : providers.find(device, request);
  return found && { ...found.item, args: found.args };
}

function byCompatible(consumer: Device, compatible: readonly string[]): MemoryController | undefined {
  const matches = [...consumer.kernel.devices].filter((each) =>
    each.compatible.some((one) => compatible.includes(one)),
  );
  const supplier = matches.find(({ status }) => status !== 'disabled') ?? matches[0];
  if (!supplier) return undefined;
  const controller = consumer.kernel.service(REGISTRY).byDevice.get(supplier);
  if (!controller) throw new ProbeDeferral({ supplier: supplier.node ?? supplier.name, noun: NOUN });
  consumer.dependOn(supplier);
  return controller;
}
