import { DeviceError } from '@sdk/core';
import { CONFIGDATA, FIFOSIZE, MAX_PACKET_0, RX_SHARES_TX_FIFO } from '../registers.js';
import { RXFIFOADD, RXFIFOSZ, TXFIFOADD, TXFIFOSZ } from '../registers.js';
import type { CoreRegisters } from './core-registers.js';
import type { MusbConfig, MusbFifo } from './glue.js';

const BULK_PACKET = 512;
const FIFO_SIZES = [8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
const ENDPOINT_0: MusbFifo = { endpoint: 0, direction: 'shared', maxPacket: MAX_PACKET_0 };

/** The FIFOs of every endpoint but 0, and the endpoint that a host keeps for bulk transfers. */
export interface FifoLayout {
  readonly fifos: readonly MusbFifo[];
  readonly bulkEndpoint: number;
}

/** Lays the FIFOs out from the table if the core takes one, and otherwise reads what was built in. */
export function setUpFifos(regs: CoreRegisters, config: MusbConfig): FifoLayout {
  regs.select(0);
  if (!config.forceFifoTable && !regs.read(CONFIGDATA).dynamicFifos) return readFixedFifos(regs, config);

  const fifos = config.fifos ?? defaultTable(config);
  checkTable(fifos, config);
  let address = 0;
  for (const fifo of [ENDPOINT_0, ...fifos]) {
    const size = { size: FIFO_SIZES.indexOf(fifo.maxPacket), double: fifo.double ? 1 : 0 };
    regs.select(fifo.endpoint);
    if (fifo.direction !== 'rx') {
      regs.write(TXFIFOSZ, size);
      regs.write(TXFIFOADD, { eighths: address / 8 });
    }
    if (fifo.direction !== 'tx') {
      regs.write(RXFIFOSZ, size);
      regs.write(RXFIFOADD, { eighths: address / 8 });
    }
    address += bytesOf(fifo);
  }
  return { fifos, bulkEndpoint: 1 };
}

const bytesOf = ({ maxPacket, double }: MusbFifo) => (double ? 2 * maxPacket : maxPacket);
const ramOf = ({ ramBits }: MusbConfig) => 4 * 2 ** ramBits;

function defaultTable(config: MusbConfig): MusbFifo[] {
  const fitting = Math.floor((ramOf(config) - MAX_PACKET_0) / (2 * BULK_PACKET));
  return Array.from({ length: Math.min(fitting, config.endpoints - 1) }, (_, index) =>
    (['tx', 'rx'] as const).map((direction) => ({ endpoint: index + 1, direction, maxPacket: BULK_PACKET })),
  ).flat();
}

function checkTable(fifos: readonly MusbFifo[], config: MusbConfig): void {
  const refuse = (why: string) => new DeviceError('EINVAL', `the FIFO table ${why}`);
  for (const [index, { endpoint, direction, maxPacket }] of fifos.entries()) {
    if (!Number.isInteger(endpoint) || endpoint < 1 || endpoint >= config.endpoints) {
      throw refuse(`names endpoint ${endpoint}, but it may name only 1 to ${config.endpoints - 1}`);
    }
    if (!FIFO_SIZES.includes(maxPacket)) {
      throw refuse(`gives endpoint ${endpoint} ${maxPacket} bytes, which is no power of two from 8 to 4096`);
    }
    const clashes = (other: MusbFifo) =>
      other.endpoint === endpoint && (other.direction === direction || [other.direction, direction].includes('shared'));
    if (fifos.slice(0, index).some(clashes)) throw refuse(`gives endpoint ${endpoint} two FIFOs for one direction`);
  }
  const needed = fifos.reduce((sum, fifo) => sum + bytesOf(fifo), MAX_PACKET_0);
  if (needed > ramOf(config)) {
    const ram = `${config.ramBits} RAM bits give ${ramOf(config)}`;
    throw new DeviceError('EMSGSIZE', `the FIFO table needs ${needed} bytes with endpoint 0, but ${ram}`);
  }
  if (!fifos.some(({ endpoint }) => endpoint === 1)) throw refuse('leaves out endpoint 1, which is kept for bulk');
}

function readFixedFifos(regs: CoreRegisters, config: MusbConfig): FifoLayout {
  const fifos: MusbFifo[] = [];
  let bulkEndpoint: number | undefined;
  for (let endpoint = 1; endpoint < config.endpoints; endpoint++) {
    regs.select(endpoint);
    const { tx, rx } = regs.read(FIFOSIZE);
    if (tx === 0 && rx === 0) break;
    const isShared = rx === RX_SHARES_TX_FIFO;
    if (tx > 0) fifos.push({ endpoint, direction: isShared ? 'shared' : 'tx', maxPacket: 2 ** tx });
    if (rx > 0 && !isShared) fifos.push({ endpoint, direction: 'rx', maxPacket: 2 ** rx });
    if (2 ** Math.min(tx, rx) >= BULK_PACKET) bulkEndpoint ??= endpoint;
  }
  if (bulkEndpoint !== undefined) return { fifos, bulkEndpoint };
  const hint = fifos.length === 0 ? '; silicon without CONFIGDATA needs forceFifoTable' : '';
  throw new DeviceError('EINVAL', `the core reports fixed FIFOs, and none that is fit for bulk transfers${hint}`);
}
