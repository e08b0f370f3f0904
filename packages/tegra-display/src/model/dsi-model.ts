import { hex } from '@sdk/core';
import { RegisterBank, Settling, type Block, type Carrier, type Needs, type Signal } from '@sdk/sim';
import type { DtNode } from '@sdk/dt';
import {
  DCS_WRITE,
  DSI_FIFO_WORDS,
  DSI_HEADER,
  DSI_PADS,
  DSI_POWER,
  DSI_TRIGGER,
  DSI_WRITE_DATA,
} from '../registers.js';
import type { MipiCalibrationModel } from './mipi-model.js';

/** A DCS command, as it left the pads. */
export interface DsiPacket {
  readonly channel: number;
  readonly bytes: readonly number[];
}

/** A host's own pads, and the block that calibrates them. */
export interface DsiPads {
  readonly calibration: MipiCalibrationModel;
  readonly mask: number;
}

const PACKET_NS = 20_000;
const BUS_NEEDS: Needs = { clocks: [0], resets: [0] };
const LINK_NEEDS: Needs = { clocks: [0, 'lp'], resets: [0] };

/** A DSI host, as far as its commands. The block has one range, a clock and then "lp", and one reset. */
export class DsiModel {
  /** Called for each packet that reaches the wire. */
  onPacket: ((packet: DsiPacket) => void) | undefined;
  private readonly registers = new RegisterBank();
  private readonly sending: Settling;
  private readonly linkUnmet: () => string | undefined;
  private fifo: number[] = [];
  private node: DtNode | undefined;
  private padSupply: Signal | undefined;

  constructor(
    private readonly block: Block,
    private readonly pads: DsiPads,
  ) {
    this.linkUnmet = block.unmet(LINK_NEEDS);
    this.sending = new Settling(block.sim.time, PACKET_NS, (sent) => sent && this.deliver());
    this.registers
      .add(DSI_WRITE_DATA, { write: ({ data }) => this.fifo.length < DSI_FIFO_WORDS && this.fifo.push(data) })
      .add(DSI_POWER, { write: ({ enable }) => (enable && this.checkPads(), this.update()) })
      .add(DSI_TRIGGER, { write: () => this.update() })
      .add(DSI_PADS);
    block.onStateLost(BUS_NEEDS, () => {
      this.registers.reset();
      this.fifo = [];
    });
    block.watch(LINK_NEEDS, () => this.update());
    block.map(0, this.registers, BUS_NEEDS);
  }

  /** Gives the pads the board's rail. Without one, they count as always powered. */
  attach(carrier: Carrier): void {
    this.node = carrier.nodeOf(this.block);
    this.padSupply = this.node && carrier.rail(this.node, 'avdd-dsi-csi-supply');
  }

  private update(): void {
    const { registers } = this;
    const isTriggered = registers.get(DSI_TRIGGER).host === 1 && registers.get(DSI_POWER).enable === 1;
    this.sending.update(isTriggered && this.linkUnmet() === undefined);
  }

  /** The host cannot tell whether its pads drove the wire, so it finishes either way. */
  private deliver(): void {
    const [header, ...payload] = this.fifo.splice(0);
    this.registers.set(DSI_TRIGGER, { host: 0 });
    this.update();
    const { dataOff, clockOff } = this.registers.get(DSI_PADS);
    if (header === undefined || dataOff & 1 || clockOff || this.padSupply?.value === false) return;

    const { channel, type, data } = DSI_HEADER.decode(header);
    const [words, length] = type === DCS_WRITE.long ? [payload, data] : [[data], type === DCS_WRITE.bare ? 1 : 2];
    const bytes = words.flatMap((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff));
    this.onPacket?.({ channel, bytes: bytes.slice(0, length) });
  }

  private checkPads(): void {
    const { node, block } = this;
    const { calibration, mask } = this.pads;
    const missed = mask & ~calibration.calibratedPads;
    if (missed === 0) return;
    block.report({
      id: 'dsi-pads-uncalibrated',
      severity: 'warning',
      message: `the ${block.name} block starts with its pads ${hex(missed)} uncalibrated, so its link works only by luck`,
      at: node && { node, property: 'nvidia,mipi-calibrate' },
      fix: `set the pad mask in nvidia,mipi-calibrate to ${hex(mask)}`,
    });
  }
}
