import { be16, be32, concatBytes, viewOf } from '../protocol/bytes.js';
import type { DeviceSummary } from './exported-device.js';

const VERSION = 0x0111;
const Operation = { list: 0x8005, import: 0x8003 };
const Command = { submit: 1, unlink: 2 };
const Reply = { submit: 3, unlink: 4 };
const [OPERATION_SIZE, BUS_ID_SIZE, PATH_SIZE, COMMAND_SIZE, ISO_PACKET_SIZE] = [8, 32, 256, 48, 16];
const SPEED_CODES = { low: 1, full: 2, high: 3, super: 5, 'super-plus': 6 };
const URB_ZERO_PACKET = 0x40;
const URB_SHORT_NOT_OK = 0x01;

export const ImportStatus = { busy: 2, noDevice: 4 };
export const LONGEST_TRANSFER = 4 << 20;
const MOST_ISO_PACKETS = 1024;

/** Something that no USB/IP client sends. The connection is dropped. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';
}

/** Where one isochronous packet is in a transfer's buffer. */
export interface IsoPacket {
  readonly offset: number;
  readonly length: number;
}

/** A client's request for one transfer (USBIP_CMD_SUBMIT). */
export interface Submission {
  readonly kind: 'submit';
  readonly sequence: number;
  /** With bit 7 set for IN. */
  readonly endpoint: number;
  readonly length: number;
  readonly wantsZeroPacket: boolean;
  readonly refusesShort: boolean;
  readonly setup: Uint8Array;
  /** Of an OUT transfer. */
  readonly data: Uint8Array;
  readonly packets: readonly IsoPacket[];
}

/** A message from a USB/IP client. */
export type Message =
  | { readonly kind: 'list' }
  | { readonly kind: 'import'; readonly busId: string }
  | { readonly kind: 'unlink'; readonly sequence: number; readonly target: number }
  | Submission;

/** The message that `bytes` start with and its size, or only how many bytes it takes to know more. */
export interface Parsed {
  readonly size: number;
  readonly message?: Message;
}

/** Reads what a client sends before it has imported a device. */
export function parseOperation(bytes: Uint8Array): Parsed {
  if (bytes.length < OPERATION_SIZE) return { size: OPERATION_SIZE };
  const view = viewOf(bytes);
  const [version, code] = [view.getUint16(0), view.getUint16(2)];
  if (version !== VERSION) throw new ProtocolError(`version 0x${version.toString(16)} is not USB/IP 1.1.1`);
  if (code === Operation.list) return { size: OPERATION_SIZE, message: { kind: 'list' } };
  if (code !== Operation.import) throw new ProtocolError(`there is no operation 0x${code.toString(16)}`);
  const size = OPERATION_SIZE + BUS_ID_SIZE;
  if (bytes.length < size) return { size };
  const [busId = ''] = new TextDecoder().decode(bytes.subarray(OPERATION_SIZE, size)).split('\0');
  return { size, message: { kind: 'import', busId } };
}

/** Reads what it sends afterwards. Sizes are checked before anything is waited for or allocated. */
export function parseCommand(bytes: Uint8Array): Parsed {
  if (bytes.length < COMMAND_SIZE) return { size: COMMAND_SIZE };
  const view = viewOf(bytes);
  const word = (index: number) => view.getUint32(index * 4);
  const [command, sequence, direction, number, flags, length] = [word(0), word(1), word(3), word(4), word(5), word(6)];
  if (command === Command.unlink) return { size: COMMAND_SIZE, message: { kind: 'unlink', sequence, target: word(5) } };
  if (command !== Command.submit) throw new ProtocolError(`there is no command ${command}`);
  if (direction > 1 || number > 15) throw new ProtocolError(`there is no endpoint ${number} in direction ${direction}`);
  if (length > LONGEST_TRANSFER) throw new ProtocolError(`${length} bytes are more than a transfer may have`);
  // Clients mark a transfer that is not isochronous with either 0 or -1.
  const count = word(8) === 0xffffffff ? 0 : word(8);
  if (count > MOST_ISO_PACKETS) throw new ProtocolError(`${count} packets are more than a transfer may have`);

  const packetsAt = COMMAND_SIZE + (direction === 1 ? 0 : length);
  const size = packetsAt + count * ISO_PACKET_SIZE;
  if (bytes.length < size) return { size };
  let end = 0;
  const packets = Array.from({ length: count }, (_, index) => {
    const at = packetsAt + index * ISO_PACKET_SIZE;
    const packet = { offset: view.getUint32(at), length: view.getUint32(at + 4) };
    if (packet.offset < end || (end = packet.offset + packet.length) > length) {
      throw new ProtocolError(`packet ${index} lies outside its part of the transfer`);
    }
    return packet;
  });
  const message: Submission = {
    ...{ kind: 'submit', sequence, endpoint: number | (direction << 7), length, packets },
    wantsZeroPacket: (flags & URB_ZERO_PACKET) !== 0,
    refusesShort: (flags & URB_SHORT_NOT_OK) !== 0,
    setup: bytes.subarray(40, COMMAND_SIZE),
    data: bytes.subarray(COMMAND_SIZE, packetsAt),
  };
  return { size, message };
}

/** One entry of the server's device list. */
export interface Listing extends DeviceSummary {
  readonly busId: string;
}

const operationReply = (code: number, status = 0) =>
  Uint8Array.of(...be16(VERSION), ...be16(code & 0xff), ...be32(status));

function padded(text: string, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  new TextEncoder().encodeInto(text, bytes);
  return bytes;
}

const defaultSettings = ({ configuration }: Listing) => configuration.interfaces.filter((each) => each.alternate === 0);

function describe(listing: Listing): Uint8Array[] {
  const { busId, address, speed, descriptor, configuration } = listing;
  const { vendorId, productId, deviceVersion, classCode, subclass, protocol, configurationCount } = descriptor;
  const numbers = Uint8Array.of(
    ...[1, address, SPEED_CODES[speed]].flatMap(be32),
    ...[vendorId, productId, deviceVersion].flatMap(be16),
    ...[classCode, subclass, protocol, configuration.value, configurationCount, defaultSettings(listing).length],
  );
  return [padded(`/simulated/${busId}`, PATH_SIZE), padded(busId, BUS_ID_SIZE), numbers];
}

export function listReply(listings: readonly Listing[]): Uint8Array {
  const entries = listings.flatMap((listing) => [
    ...describe(listing),
    ...defaultSettings(listing).map((each) => Uint8Array.of(each.classCode, each.subclass, each.protocol, 0)),
  ]);
  return concatBytes([operationReply(Operation.list), Uint8Array.from(be32(listings.length)), ...entries]);
}

/** Grants an import, or refuses it with an `ImportStatus`. */
export function importReply(outcome: Listing | number): Uint8Array {
  if (typeof outcome === 'number') return operationReply(Operation.import, outcome);
  return concatBytes([operationReply(Operation.import), ...describe(outcome)]);
}

function replyHeader(code: number, sequence: number, ...words: number[]): Uint8Array {
  const header = new Uint8Array(COMMAND_SIZE);
  header.set([code, sequence, 0, 0, 0, ...words].flatMap(be32));
  return header;
}

export const unlinkReply = (sequence: number, status: number) => replyHeader(Reply.unlink, sequence, status);

/** How one part of a submission ended: all of it, or one isochronous packet. `data` is what moved. */
export interface Outcome {
  readonly status: number;
  readonly data: Uint8Array;
}

export function submitReply({ sequence, endpoint, packets }: Submission, outcomes: readonly Outcome[]): Uint8Array {
  const moved = outcomes.reduce((sum, { data }) => sum + data.length, 0);
  const failures = outcomes.filter(({ status }) => status !== 0);
  const [status, errors] = packets.length > 0 ? [0, failures.length] : [failures[0]?.status ?? 0, 0];
  const descriptors = packets.flatMap(({ offset, length }, index) =>
    [offset, length, outcomes[index]?.data.length ?? 0, outcomes[index]?.status ?? 0].flatMap(be32),
  );
  return concatBytes([
    replyHeader(Reply.submit, sequence, status, moved, 0, packets.length, errors),
    ...(endpoint & 0x80 ? outcomes.map(({ data }) => data) : []),
    Uint8Array.from(descriptors),
  ]);
}
