import { referenceTo } from '@sdk/core';
import { ifReadable, specifierAt, type DtNode } from '@sdk/dt';
import { gpioList } from '@sdk/gpio';
import { DwcHostModel, LTSSM } from '@sdk/pcie-dwc/core-model';
import { RegisterFile, type Block, type Carrier } from '@sdk/sim';
import { CLIENT, fromPcie3Phy, ROOT_PORT } from '../pcie-registers.js';
import type { Family } from '../soc.js';
import type { PcieController } from '../tables/pcie.js';
import { grfOf } from './grf.js';
import type { LaneSource } from './lane-source.js';

const ROCKCHIP = 0x1d87;
const DEVICE_IDS = { rk3568: 0x3566, rk3588: 0x3588 };
const IATU = { form: 'unrolled', outbound: 8, inbound: 8, align: 0x1_0000, boundary: 2 ** 33 } as const;
/** "540*" in ASCII. Any from 4.60a on lets Linux map a window across a multiple of 4 GiB. */
const VERSION = 0x3534_302a;
const PHYS = { property: 'phys', cells: '#phy-cells' };

/** One controller: its "apb" registers, the core behind them, and its slot. */
export class PcieModel {
  private readonly client = new RegisterFile({ hasWriteMask: true });
  private readonly host: DwcHostModel;

  constructor(
    private readonly block: Block,
    family: Family,
    private readonly controller: PcieController,
    private readonly sources: ReadonlyMap<string, LaneSource>,
  ) {
    const { client } = this;
    const always = { powerDomains: [0], resets: block.description.resets?.map((_, index) => index) };
    const link = { clocks: family === 'rk3588' ? ['pipe'] : [] };
    const linkUnmet = block.unmet(link);
    const updateIntx = () =>
      block.interrupt('legacy').set((host.core.intxPins.value & ~client.get(CLIENT.intxMask)) !== 0);
    const host: DwcHostModel = new DwcHostModel(block, {
      link: controller.link,
      apertures: controller.apertures,
      vendorId: ROCKCHIP,
      deviceId: DEVICE_IDS[family],
      iatu: IATU,
      version: VERSION,
      hasEvents: true,
      needs: { ...always, clocks: ['aclk_mst', 'aclk_slv', 'aclk_dbi'] },
      state: () => ({
        isTraining: client.get(CLIENT.ltssmEnable) === 1 && client.get(CLIENT.deviceType) === ROOT_PORT,
        whyBlocked: linkUnmet(),
      }),
      onCore: (core) => core.intxPins.onChange(updateIntx),
    });
    this.host = host;
    client
      .compute(CLIENT.intxStatus, () => host.core.intxPins.value)
      .compute(CLIENT.ltssmState, () => LTSSM[host.core.linkState])
      .compute(CLIENT.linkUp, () => (host.core.isLinkUp ? 3 : 0))
      .watch(CLIENT.intxMask, updateIntx)
      .watch([CLIENT.ltssmEnable, CLIENT.deviceType], () => host.update());
    block.map('apb', client, { ...always, clocks: ['pclk'] });
    block.onStateLost(always, () => client.reset());
    block.watch(link, () => host.update());
  }

  /** Unless the wiring file says otherwise, the slot has `num-lanes` lanes of the PHY that the node names. */
  attach(carrier: Carrier): void {
    const { block, host, controller } = this;
    const node = carrier.nodeOf(block);
    if (!node?.enabled) return;
    const phy = ifReadable(() =>
      specifierAt(node, PHYS, Math.max(0, node.strings('phy-names')?.indexOf('pcie-phy') ?? 0)),
    );
    const width = Math.min(node.u32('num-lanes') || Infinity, controller.link.width);
    host.addSlot(carrier, {
      supplies: ['vpcie3v3'],
      perst: { property: gpioList(node, 'reset').property },
      lanes: phy ? Array.from({ length: width }, () => phy.provider) : [],
      whyLaneDead: (lane, position) => {
        const why = this.whyLaneDead(carrier, lane, position);
        return why && `${referenceTo(lane)} ${why}`;
      },
    });
    for (const name of controller.phys) this.sources.get(name)?.onChange(() => host.update());
    if (controller.phys.length > 1) grfOf(block.sim, 'pipe-grf').watch(this.selectBit, () => host.update());
  }

  private get selectBit() {
    return fromPcie3Phy(this.controller.name === 'pcie2x1l0' ? 0 : 1);
  }

  private whyLaneDead(carrier: Carrier, lane: DtNode, position: number): string | undefined {
    const { controller } = this;
    const sources = controller.phys.map((name) => this.sources.get(name));
    const index = sources.findIndex((source) => source && carrier.nodeOf(source.block) === lane);
    const source = sources[index];
    if (!source) return `is not connected to ${controller.name}`;
    const selected = sources.length > 1 ? grfOf(this.block.sim, 'pipe-grf').get(this.selectBit) : 0;
    const why = source.whyDead(controller, position);
    return why ?? (index === selected ? undefined : `is not the PHY that the pipe GRF selects for ${controller.name}`);
  }
}
