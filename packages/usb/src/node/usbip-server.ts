import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { ExportedDevice } from '../usbip/exported-device.js';
import { ProtocolError } from '../usbip/messages.js';
import { Session, type Offer } from '../usbip/session.js';

const USBIP_PORT = 3240;
const MOST_CONNECTIONS = 32;
const HANDSHAKE_MS = 10_000;
/** While a device is imported, its time passes at about the rate of the wall clock, and faster while it is busy. */
const TICK_MS = 5;
const SLICE_US = 1000;
const MOST_SLICES = 100;

/** The devices that a USB/IP server exports, and where it listens. */
export interface UsbIpOptions {
  /** Their bus IDs are 1-1, 1-2 and so on. */
  readonly devices: readonly ExportedDevice[];
  /** 127.0.0.1 unless given. USB/IP has no authentication: whoever can connect has the devices. */
  readonly host?: string;
  /** 3240 unless given; 0 lets the system pick one. */
  readonly port?: number;
  /** Told why a connection was dropped: a malformed message, a network error, or an error that the device threw. */
  readonly onDrop?: (error: Error) => void;
}

/** A USB/IP server that is listening. */
export interface UsbIpServer {
  readonly host: string;
  readonly port: number;
  /** Drops every client, and stops listening. */
  close(): Promise<void>;
}

/** Offers simulated devices to real hosts: `usbip attach -r 127.0.0.1 -b 1-1`. Rejects if it cannot listen. */
export async function serveUsbIp(options: UsbIpOptions): Promise<UsbIpServer> {
  const { devices, host = '127.0.0.1', port = USBIP_PORT, onDrop } = options;
  // Node takes an empty host for every interface.
  if (host === '') throw new RangeError('the host to listen on is empty');
  const offers = devices.map((device, index) => ({ busId: `1-${index + 1}`, device, isImported: false }));
  const hangUps = new Set<() => void>();
  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => {
    const hangUp = serveConnection(socket, offers, onDrop);
    hangUps.add(hangUp);
    socket.on('close', () => hangUps.delete(hangUp));
  });
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen({ host, port }), 'listening');
  server.on('error', (error) => onDrop?.(error));

  const address = server.address() as AddressInfo;
  return {
    host: address.address,
    port: address.port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const hangUp of hangUps) hangUp();
      }),
  };
}

/** Serves one connection. Returns what ends it. */
function serveConnection(socket: Socket, offers: readonly Offer[], onDrop: UsbIpOptions['onDrop']): () => void {
  // A client that does not read its replies is not read from either.
  const send = (bytes: Uint8Array) => void (socket.write(bytes) || socket.pause());
  const session = new Session(offers, { send, end: () => socket.end() });

  const guarded = (action: () => void) => {
    try {
      action();
    } catch (error) {
      onDrop?.(error instanceof Error ? error : new Error(String(error)));
      hangUp();
    }
  };
  const pump = (firstUs: number) => {
    const { device } = session;
    if (!device) return;
    socket.cork();
    let isBusy = device.run(firstUs);
    for (let slice = 1; isBusy && slice < MOST_SLICES; slice++) isBusy = device.run(SLICE_US);
    socket.uncork();
    // Closing the connection is the only way to tell a client that its device is unplugged.
    if (!device.isConnected) hangUp();
  };
  const ticker = setInterval(() => guarded(() => pump(TICK_MS * 1000)), TICK_MS);
  const deadline = setTimeout(() => {
    if (!session.device) socket.destroy(new ProtocolError('the client imported nothing in time'));
  }, HANDSHAKE_MS);
  const hangUp = () => {
    clearInterval(ticker);
    clearTimeout(deadline);
    socket.destroy();
    guarded(() => session.close());
  };

  socket.on('data', (chunk: Buffer) =>
    guarded(() => {
      session.receive(chunk);
      pump(SLICE_US);
    }),
  );
  socket.on('drain', () => socket.resume());
  socket.on('error', (error) => onDrop?.(error));
  socket.on('end', () => guarded(() => session.close()));
  socket.on('close', hangUp);
  return hangUp;
}
