import { LAYOUTS } from '@sdk/chipidea';
import { ifReadable, specifierAt, type DtNode } from '@sdk/dt';
import { Net, type Block, type Carrier, type Signal } from '@sdk/sim';
import { addUsbConnector } from '@sdk/usb/model';
import { padGivenAway, RESET_GPIO, startsAsHost } from '../binding.js';
import { ControllerModel } from './controller.js';

/** `tegra30` stands for every later chip too. */
export type TegraEhciChip = 'tegra20' | 'tegra30';

/** The blocks of one USB 2 controller and its PHY. */
export interface TegraEhciInstance {
  /** 0 for the first controller, up to 2. It is also the number of its pad. */
  readonly index: number;
  /** With one range, one interrupt, one clock and the reset `usb`. */
  readonly controller: Block;
  /** With the clock `pll_u`. Its registers are the controller's. */
  readonly phy: Block;
}

interface Port extends TegraEhciInstance {
  readonly model: ControllerModel;
  readonly toXusb: Signal;
  readonly gate: Net<string | undefined>;
}

/** True while all of these are. */
function allOf(name: string, conditions: readonly Signal[]): Signal {
  const all = () => conditions.every(({ value }) => value);
  const result = new Net(name, all());
  for (const condition of conditions) condition.onChange(() => result.set(all()));
  return result;
}

/** The USB 2 controllers of one chip, and the UTMI pads that they share. */
export class TegraEhciModel {
  private readonly ports: readonly Port[];
  private readonly first: ControllerModel;

  constructor(chip: TegraEhciChip, instances: readonly TegraEhciInstance[]) {
    const kinds = chip === 'tegra20' ? (['legacy-utmi', 'ulpi'] as const) : [];
    const layout = chip === 'tegra20' ? LAYOUTS.portsc : LAYOUTS.hostpc;
    this.ports = instances.map((instance) => {
      const { index, controller, phy } = instance;
      const toXusb = controller.sim.nets.signal(`usb2-${index}.to-xusb`);
      toXusb.onChange(() => this.update());
      const model = new ControllerModel(controller, phy, kinds[index] ?? 'utmi', layout, () => this.update());
      return { ...instance, model, toXusb, gate: new Net<string | undefined>(`${controller.name} pad`, undefined) };
    });
    const first = this.ports.find(({ index }) => index === 0);
    if (!first) throw new RangeError('the first controller holds the pad registers, and cannot be left out');
    this.first = first.model;
    this.update();
  }

  /** Fits the ULPI transceiver, and a connector for each port that the tree makes a host. */
  attach(carrier: Carrier): void {
    for (const port of this.ports) {
      const { controller, model, index, gate } = port;
      const [node, phy] = [carrier.nodeOf(controller), carrier.nodeOf(port.phy)];
      if (phy && model.kind === 'ulpi') this.fitTransceiver(port, phy, carrier);
      if (!node?.enabled || !startsAsHost(node) || node.string('dr_mode') === 'peripheral') continue;
      // The socket is then that controller's, and this one is a fallback for a kernel without XUSB.
      if (padGivenAway(node.tree, index)?.user?.enabled) continue;

      const rails = [phy, node].flatMap((each) => (each && carrier.rail(each, 'vbus-supply')) ?? []);
      const vbus = rails.length === 1 ? rails[0] : undefined;
      addUsbConnector(controller.sim, {
        ...{ name: controller.name, controller, node: phy },
        vbus: vbus ?? allOf(`VBUS of ${controller.name}`, rails),
        usb2: { name: 'usb2-0', port: model.core.port, gate },
      });
    }
  }

  /** The board chooses its clock. One that does not come from the chip's clock controller is taken to run. */
  private fitTransceiver({ controller, model }: Port, node: DtNode, carrier: Carrier): void {
    const index = node.strings('clock-names')?.indexOf('ulpi-link') ?? -1;
    const source =
      index < 0 ? undefined : ifReadable(() => specifierAt(node, { property: 'clocks', cells: '#clock-cells' }, index));
    const provider = source && controller.sim.blocks.find((block) => carrier.nodeOf(block) === source.provider);
    const isOnChip = provider && provider.name === controller.description.clocks?.[0]?.provider;
    const clock = isOnChip ? provider.clockOutput(source.args[0] ?? 0) : undefined;
    const reset = carrier.pin(node, `${RESET_GPIO}-gpios`) ?? carrier.pin(node, `${RESET_GPIO}-gpio`);

    const update = () =>
      model.phy.transceiverRuns.set(clock?.value !== 0 && (!reset || reset.pin.value === reset.activeLow));
    clock?.onChange(update);
    reset?.pin.onChange(update);
    update();
  }

  private update(): void {
    for (const port of this.ports) port.gate.set(this.whyClosed(port));
  }

  private whyClosed({ model, toXusb, index }: Port): string | undefined {
    if (toXusb.value) return `the pad usb2-${index} is muxed to XUSB`;
    if (!model.phy.hasClock) return 'its PHY has no clock';
    if (model.phy.isPoweredDown) return 'its PHY is powered down';
    if (model.kind !== 'ulpi' && !this.first.phy.hasBias) return 'the bias of the UTMI pads is off';
    return model.core.isHost ? undefined : 'the controller is not in host mode';
  }
}
