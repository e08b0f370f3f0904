import type { Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { addPciSlot } from '@sdk/pci/model';
import { nodeWithSupply } from '@sdk/regulator';
import { Net, type Carrier, type Signal, type Simulator } from '@sdk/sim';
import { BPMP_FIRMWARE, UPHY_LANES } from '@sdk/tegra-bpmp/model';
import { GENERATIONS, highSpaceOf, holds } from '../../binding/chip.js';
import type { TegraPcieChip, TegraPcieController, TegraPcieLane } from '../../binding/chip.js';
import { spellingFindings } from '../../binding/spellings.js';
import { hasExternalClock, isEndpoint, labelOf, physOf } from '../../binding/tree.js';
import { UPHY_COMMAND, UPHY_SERVICE } from '../../registers/tegra.js';
import { APPL_NEEDS, CORE_NEEDS, TegraPcieModel, type UphyState } from './controller.js';
import { routed } from '../routed.js';
import { P2uModel } from './p2u.js';

const INVALID = 22;

/** The name of a controller's block in a chip description. */
export const controllerBlockName = ({ id }: TegraPcieController): string => `pcie-c${id}`;
/** The name of a P2U's block in a chip description. */
export const laneBlockName = ({ uphy, index }: TegraPcieLane): string => `p2u-${uphy}-${index}`;

interface Lane extends TegraPcieLane {
  readonly model: P2uModel;
}

const MODELS: Service<Map<string, () => TegraPcieModel>, Simulator> = {
  name: 'pcie-dwc.tegra-models',
  create: () => new Map(),
};

/** The model on a block such as `pcie-c5`. */
export function tegraPcieModel(sim: Simulator, name: string): TegraPcieModel {
  const model = sim.service(MODELS).get(name)?.();
  if (!model) throw new RangeError(`the chip has no DesignWare PCIe controller named ${name}`);
  return model;
}

/**
 * For `Subsystem.build`. Each controller's block has the ranges "appl" and "aperture", the interrupts "intr" and "msi",
 * the clock "core", the resets "apb" and "core", and one power domain; each lane's has the range "ctl".
 */
export function buildTegraPcie(sim: Simulator, chip: TegraPcieChip): (carrier: Carrier) => void {
  const uphys = serveUphyRequests(sim, chip);
  const running = new Map<string, Signal>();
  const lanes = chip.lanes.map((lane) => {
    const uphyRuns = running.get(lane.uphy) ?? whileInUse(lane.uphy, uphys);
    running.set(lane.uphy, uphyRuns);
    return { ...lane, model: new P2uModel(sim.block(laneBlockName(lane)), uphyRuns) };
  });
  // A board uses few of the controllers, so each model is made on first use.
  const built = new Map<TegraPcieController, TegraPcieModel>();

  for (const [controller, uphy] of uphys) {
    const block = sim.block(controllerBlockName(controller));
    const model = () => {
      const known = built.get(controller) ?? new TegraPcieModel(block, chip, controller, uphy);
      built.set(controller, known);
      return known;
    };
    sim.service(MODELS).set(block.name, model);
    const appl = routed(0, (offset) => ({ target: model().appl, offset }));
    const aperture = routed(controller.apertures[0].address, (address) => model().decode(address));
    block.map('appl', appl, APPL_NEEDS);
    block.map('aperture', aperture, CORE_NEEDS);
  }

  const high = highSpaceOf(chip);
  const decodeHigh = (address: number) => {
    for (const [{ apertures }, model] of built) {
      const reaches = GENERATIONS[chip.name].movableApertures || holds(apertures[1], address);
      const found = reaches && model.decode(address);
      if (found) return found;
    }
    return undefined;
  };
  sim.bus.add('PCIe apertures', high.address, high.size, routed(high.address, decodeHigh));

  return (carrier) => {
    for (const controller of chip.controllers) attach(sim, carrier, controller, lanes);
  };
}

/** A UPHY runs while the BPMP has any of its controllers enabled. */
function whileInUse(name: string, states: ReadonlyMap<TegraPcieController, UphyState>): Signal {
  const users = [...states].flatMap(([{ uphy }, { isEnabled }]) => (uphy === name ? isEnabled : []));
  const isUsed = () => users.some(({ value }) => value);
  const runs = new Net(`UPHY ${name}`, isUsed());
  for (const user of users) user.onChange(() => runs.set(isUsed()));
  return runs;
}

function serveUphyRequests(sim: Simulator, chip: TegraPcieChip): Map<TegraPcieController, UphyState> {
  const { alwaysEnabled } = GENERATIONS[chip.name];
  const states = new Map(
    chip.controllers.map((controller) => [
      controller,
      { isEnabled: new Net('UPHY', controller.id === alwaysEnabled), followsExternalClock: new Net('PLL', false) },
    ]),
  );
  sim.service(BPMP_FIRMWARE).handlers.set(UPHY_SERVICE, ([header = 0, body = 0]) => {
    const command = header >>> 16;
    const [controller, state] = [...states].find(([{ id }]) => id === (body & 0xff)) ?? [];
    if (!controller || !state) return INVALID;
    const isPll = command === UPHY_COMMAND.pllOn || command === UPHY_COMMAND.pllOff;
    if (isPll && controller.canBeEndpoint) state.followsExternalClock.set(command === UPHY_COMMAND.pllOn);
    else if (command !== UPHY_COMMAND.controllerState || controller.id === alwaysEnabled) return INVALID;
    else state.isEnabled.set((body & 0xff00) !== 0);
    return [];
  });
  return states;
}

function attach(sim: Simulator, carrier: Carrier, controller: TegraPcieController, lanes: readonly Lane[]): void {
  const block = sim.block(controllerBlockName(controller));
  const node = carrier.nodeOf(block);
  if (!node?.enabled) return;
  // Here and not in the driver's audit, which a node that is only assumed never gets.
  for (const finding of spellingFindings(node)) block.report(finding);
  const model = tegraPcieModel(sim, block.name);
  const uphyLanes = sim.service(UPHY_LANES);
  const laneAt = (phy: DtNode | undefined) => phy && lanes.find((each) => carrier.nodeOf(each.model.block) === phy);

  if (isEndpoint(node)) {
    const perst = carrier.pin(node, 'reset-gpios')?.pin;
    const first = laneAt(physOf(node)[0]?.provider);
    const whyNoLanes = first && uphyLanes.whyNotControllerLane(controller.id, first.index, true);
    model.wire({ hasSeparateClocks: node.has('nvidia,enable-srns'), whyNoLanes, firstLane: first?.model.isReady });
    perst?.pull(false);
    model.endpoint.card.isReleased.onChange((released) => perst?.pull(released));
    return;
  }

  const railOf = (name: string) => carrier.rail(nodeWithSupply(node, name) ?? node, `${name}-supply`);
  model.wire({
    rail: railOf('vddio-pex-ctl'),
    hasSeparateClocks: hasExternalClock(node),
    bestGen: uphyLanes.bestGenOf(controller.id),
  });
  const known = new Map<DtNode, Lane | undefined>();
  const laneOf = (phy: DtNode) => {
    if (known.has(phy)) return known.get(phy);
    const lane = laneAt(phy);
    lane?.model.isReady.onChange(() => model.update());
    known.set(phy, lane);
    return lane;
  };
  addPciSlot(sim, {
    name: `C${controller.id}`,
    port: model.rootPort.port,
    node,
    power: ['vpcie3v3', 'vpcie12v'].flatMap((name) => railOf(name) ?? []),
    lanes: physOf(node).map(({ provider }) => provider),
    whyLaneDead(phy, position) {
      const lane = laneOf(phy);
      const which = `the PHY of lane ${position}, ${labelOf(phy)},`;
      if (lane?.uphy !== controller.uphy) return `${which} is not a P2U that C${controller.id} can use`;
      const refusal = uphyLanes.whyNotControllerLane(controller.id, lane.index, false);
      if (refusal !== undefined) return refusal;
      return lane.model.isReady.value ? undefined : `${which} is never powered on`;
    },
  });
}
