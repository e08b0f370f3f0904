import { encodeSetup, readsFromDevice, type Transfer } from '@sdk/usb';
import { halvesOf, wordAt } from '../registers/structure.js';
import { DataStage, TRB_BOUNDARY, TrbType, type Trb } from '../registers/trb.js';

const MOST_PACKETS_LEFT = 31;

/** A TRB, and the bytes of the transfer's buffer that it stands for. */
export interface PlannedTrb {
  readonly trb: Partial<Trb>;
  readonly start: number;
  readonly end: number;
}

/** The TRBs for a transfer whose data is at `address`. Only the last one interrupts, unless a packet is short. */
export function planTransfer(transfer: Transfer, address: number, maxPacket: number): PlannedTrb[] {
  const { setup } = transfer;
  const { length } = transfer.buffer;
  const isIn = Number(readsFromDevice(transfer));

  const data: PlannedTrb[] = [];
  for (let start = 0; start < length || (data.length === 0 && !setup);) {
    const end = Math.min(length, start + TRB_BOUNDARY - ((address + start) % TRB_BOUNDARY));
    const isLast = end === length;
    const opensDataStage = setup !== undefined && start === 0;
    const { low, high } = halvesOf(address + start);
    const packetsLeft = isLast ? 0 : Math.ceil(length / maxPacket) - Math.floor(end / maxPacket);
    const trb = {
      type: opensDataStage ? TrbType.data : TrbType.normal,
      directionIn: opensDataStage ? isIn : 0,
      low,
      high,
      length: end - start,
      packetsLeft: Math.min(packetsLeft, MOST_PACKETS_LEFT),
      interruptOnShort: isIn,
      chain: Number(!isLast),
      interruptOnCompletion: Number(isLast && !setup),
    };
    data.push({ trb, start, end });
    start = end;
  }
  if (!setup) return data;

  const packet = encodeSetup(setup);
  const dataStage = length === 0 ? DataStage.none : isIn ? DataStage.in : DataStage.out;
  const request = { low: wordAt(packet, 0), high: wordAt(packet, 4), length: packet.length, immediate: 1 };
  const status = { directionIn: Number(dataStage !== DataStage.in), interruptOnCompletion: 1 };
  return [
    { trb: { type: TrbType.setup, ...request, dataStage }, start: 0, end: 0 },
    ...data,
    { trb: { type: TrbType.status, ...status }, start: length, end: length },
  ];
}
