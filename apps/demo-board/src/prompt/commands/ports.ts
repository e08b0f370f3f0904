import { findNode } from '@sdk/board';
import type { DtNode } from '@sdk/dt';
import { NvmeDisk, pciSlots, PciSwitch, stockNvmeDisk, type PciSlot } from '@sdk/pci/model';
import type { Block } from '@sdk/sim';
import { usbConnectors, UsbDisk, UsbHub, UsbKeyboard, type UsbConnector } from '@sdk/usb/model';
import { Failure, unknown } from '../../errors.js';
import type { Command } from '../command.js';
import type { Session } from '../session.js';
import { choose } from '../values.js';

const USB_DEVICES = {
  disk: () => new UsbDisk(),
  keyboard: () => new UsbKeyboard(),
  hub: () => new UsbHub({ devices: [new UsbKeyboard(), new UsbDisk()] }),
};
const CARDS = { nvme: stockNvmeDisk, switch: () => new PciSwitch([stockNvmeDisk(), stockNvmeDisk()]) };
const KINDS = { disk: UsbDisk, keyboard: UsbKeyboard, hub: UsbHub, nvme: NvmeDisk, switch: PciSwitch };

/** A USB connector or a PCIe slot. */
interface Port {
  /** Its own name comes first. */
  readonly names: readonly string[];
  readonly bus: 'USB' | 'PCIe';
  readonly controller: DtNode | undefined;
  readonly socket: UsbConnector | PciSlot;
  readonly occupant: object | undefined;
  /** Each makes a device of that kind, and plugs it in. */
  readonly plugActions: Readonly<Record<string, () => void>>;
}

const plugActionsFor = <T>(makers: Record<string, () => T>, socket: { plug(made: T): void }) =>
  Object.fromEntries(Object.entries(makers).map(([kind, make]) => [kind, () => socket.plug(make())]));

/** Those whose controller the tree enables. */
function portsOf(session: Session): Port[] {
  const { sim, kernel } = session.board;
  const enabled = [...kernel.devices].flatMap(({ node, status }) => (node && status !== 'disabled' ? node : []));
  const nodeOf = (block: Block) => enabled.find((node) => session.blockOf(node) === block);
  const ports = [
    ...usbConnectors(sim).map((socket): Port => ({
      names: [socket.name, ...socket.portNames],
      bus: 'USB',
      controller: nodeOf(socket.controller),
      socket,
      occupant: socket.device,
      plugActions: plugActionsFor<Parameters<UsbConnector['plug']>[0]>(USB_DEVICES, socket),
    })),
    ...pciSlots(sim).map((socket): Port => ({
      names: [socket.name],
      bus: 'PCIe',
      controller: nodeOf(socket.controller),
      socket,
      occupant: socket.card,
      plugActions: plugActionsFor<Parameters<PciSlot['plug']>[0]>(CARDS, socket),
    })),
  ];
  return ports.filter(({ controller, occupant, socket }) => occupant ?? (controller && socket.node?.enabled !== false));
}

/** By its name, by one of its root ports, or by its node or that of a controller which has no other. */
function portNamed(session: Session, name: string): Port {
  const ports = portsOf(session);
  const { node } = findNode(session.board.tree, name);
  const own = ports.filter(({ names }) => names[0] === name);
  const [port, ...others] =
    own.length > 0
      ? own
      : ports.filter(
          ({ names, socket, controller }) => names.includes(name) || (node && [socket.node, controller].includes(node)),
        );
  if (port && others.length === 0) return port;
  throw unknown(
    port ? 'single port' : 'port',
    name,
    ports.map(({ socket }) => socket.name),
    'ports lists them',
  );
}

const kindOf = (occupant: object | undefined) =>
  occupant ? (Object.entries(KINDS).find(([, kind]) => occupant instanceof kind)?.[0] ?? 'device') : 'empty';

const portNames = (session: Session) => portsOf(session).flatMap(({ names }) => names);

function noteRescan(session: Session, { bus, controller }: Port): void {
  if (bus !== 'PCIe' || !controller) return;
  session.out.line(`PCIe is scanned only at probe; to scan again: rebind ${session.nameOf(controller)}`);
}

export const portCommands: readonly Command[] = [
  {
    usage: 'ports',
    summary: 'list the USB connectors and PCIe slots, and what is in them',
    run(session) {
      const rows = portsOf(session).map(({ bus, controller, socket, occupant }) => {
        const why = socket.whyDead();
        return [
          socket.name,
          bus,
          controller ? session.nameOf(controller) : '',
          `${kindOf(occupant)}${why ? `, but ${why}` : ''}`,
        ];
      });
      if (rows.length === 0) session.out.line('this board has no simulated connector or slot');
      else session.out.table([['PORT', 'BUS', 'CONTROLLER', 'HOLDS'], ...rows]);
    },
  },
  {
    usage: 'plug PORT WHAT',
    summary: 'plug in a disk, keyboard or hub, or an nvme or switch card',
    details: ['What the port holds is pulled out first. A hub has a keyboard and a disk; a switch, two NVMe disks.'],
    complete: (session, [name, ...rest]) =>
      name === undefined
        ? portNames(session)
        : rest.length > 0
          ? []
          : Object.keys(portNamed(session, name).plugActions),
    run(session, name, what) {
      const port = portNamed(session, name);
      const plug = choose(`${port.bus} device`, what, port.plugActions);
      if (port.occupant) session.showingChanges(() => (port.socket.unplug(), session.settle()));
      session.showingChanges(() => (plug(), session.settle()));
      noteRescan(session, port);
      const why = port.bus === 'USB' ? port.socket.whyDead() : undefined;
      if (why) throw new Failure(`the ${what} is plugged in, but ${why}`);
    },
  },
  {
    usage: 'unplug PORT',
    summary: 'pull out what a port holds',
    complete: (session, args) => (args.length > 0 ? [] : portNames(session)),
    run(session, name) {
      const port = portNamed(session, name);
      if (!port.occupant) throw new Failure(`${port.socket.name} is empty already`);
      session.showingChanges(() => (port.socket.unplug(), session.settle()));
      noteRescan(session, port);
    },
  },
];
