import type { Errno, Severity } from '@sdk/core';
import type { Unchecked } from '@sdk/run';

/** Lines and columns count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

/** The source line at a location, and how many characters from its column are meant. */
export interface Excerpt {
  text: string;
  length: number;
}

/** The verdict on one node that has a `compatible`. */
export interface DeviceReport {
  path: string;
  compatible: string[];
  /** `up` is bound to a driver that was simulated; `assumed`, that nothing in the tree stands in its way. */
  status: 'up' | 'assumed' | 'deferred' | 'failed' | 'disabled';
  driver?: string;
  errno?: Errno;
  /** A path. */
  waitingFor?: string;
}

/** Another line that takes part in a mistake. */
export interface RelatedReport {
  node: string;
  location: Location | null;
  excerpt?: Excerpt;
  message: string;
}

/** One mistake, with its line and all that it takes down. */
export interface FindingReport {
  id: string;
  severity: Severity;
  message: string;
  /** Where the mistake is, not where it hurts. Empty for a device that only a log has. */
  node: string;
  property?: string;
  /** Null for a blob, and where there is no node. */
  location: Location | null;
  excerpt?: Excerpt;
  related: RelatedReport[];
  /** Paths of the devices that suffer. */
  affects: string[];
  /** Advice, which has not been tried. */
  fix?: string;
  /** The fix that was tried and works, where nothing is left to choose. */
  edits?: FileEdit[];
  /** Every fix that was tried and works. Without `edits`, only the schematic can choose. */
  fixes?: FixReport[];
  /** For trouble that only a real board's log shows: the likely causes, in order. */
  causes?: string[];
  /** What a real board's log says of it. */
  log?: {
    /** `consistent` lines fit the finding, and do not prove it. One that is `contradicted` has become a note. */
    verdict: 'confirmed' | 'consistent' | 'contradicted' | 'board-only';
    lines: LogLine[];
  };
}

/** One line of a real board's log, without colour codes or control characters. */
export interface LogLine {
  file: string;
  line: number;
  text: string;
}

/** What was read of a real board's log. */
export interface DmesgReport {
  files: string[];
  /** How many boots it has. Only the last is read. */
  boots: number;
  /** Whether it runs from the kernel's banner to user space. If not, nothing is made of what it lacks. */
  isWhole: boolean;
  isOfAnotherTree: boolean;
  /** The release. */
  kernel?: string;
  /** The USB and PCIe controllers whose outcome it shows, and their suppliers that are down. */
  devices: {
    name: string;
    path?: string;
    status: 'up' | 'deferred' | 'failed';
    errno?: string;
    link?: 'up' | 'down';
    /** The link's speed and width, where they are less than the card's. */
    limited?: string;
  }[];
  /** The first few thousand, and all that findings quote. `node` is the path of the device that a line is about. */
  lines: (LogLine & { node?: string })[];
  /** How many more there are. */
  omitted: number;
}

/** Replaces the bytes of a file from `start` up to `end` with `text`, in the file's encoding. */
export interface FileEdit {
  file: string;
  start: number;
  end: number;
  text: string;
}

/** A fix with which the board was booted: the finding was gone, no error was new, and no device was lost. */
export interface FixReport {
  title: string;
  edits: FileEdit[];
  /** The same edits, as whole lines: `removed` starts at `line`, counted from 1. Both texts keep their line ends. */
  hunks: { file: string; line: number; removed: string; added: string }[];
}

/** One USB device that was enumerated. */
export interface UsbReport {
  controller: string;
  /** The root port's name, then `.2` for each hub port on the way. */
  port: string;
  speed: 'low' | 'full' | 'high' | 'super' | 'super-plus';
  vendorId: number;
  productId: number;
  product?: string;
}

/** One role that a dual-role port can take. */
export interface UsbRoleReport {
  /** The controller that serves it in this role. */
  controller: string;
  port: string;
  role: 'host' | 'device';
  /** As a device, it works if a host enumerates a gadget over USB 2. `no-role`: its sensor is disabled or down. */
  status: 'works' | 'dead' | 'no-role' | 'untested';
  /** What gives it the role. With `user-space`, plugging in a cable is not enough. */
  setBy: 'sensor' | 'default' | 'user-space';
  /** The path of the connector or Type-C controller that sees the cable. */
  sensor?: string;
}

/** One PCI function that was enumerated. */
export interface PciReport {
  controller: string;
  address: string;
  vendorId: number;
  deviceId: number;
  link: { gen: number; width: number };
  /** What kind of function it is: 'root port', 'NVMe disk'. */
  product?: string;
}

/** One entry of a `pwms` property, on a controller that is simulated. */
export interface PwmReport {
  consumer: string;
  controller: string;
  channel: number;
  requestedPeriodNs: number;
  /** Null where the controller refuses the period. */
  achievedPeriodNs: number | null;
}

/** What a real kernel did on the same models. */
export interface LinuxReport {
  /** With anything but `done`, the kernel could not be asked, and the lists of devices are empty. */
  end: 'done' | 'panic' | 'bus-error' | 'time-limit' | 'power-off';
  /** What ended it early. */
  reason?: string;
  /** Each enabled node that has a `compatible`. `unbound` is one that no driver of this kernel tried. */
  devices: { path: string; status: 'up' | 'deferred' | 'failed' | 'unbound'; errno?: string }[];
  /** Without the root hubs. */
  usb: { vendorId: number; productId: number }[];
  pci: { address: string; vendorId: number; deviceId: number }[];
  /** What a simulated host enumerated on the ports that can be a device. Absent if the kernel has bound no gadget. */
  gadgets?: { controller: string; port: string; vendorId: number; productId: number }[];
  /** As `dmesg` shows it, with what the initramfs printed. */
  log: string[];
  /** Over modelled devices, and over what a controller enumerates. The path of a panic or a hang is `/`. */
  disagreements: { path: string; ours: string; linux: string }[];
  /** How the kernel's tree differs from the one that was given. */
  changes: string[];
}

/** What `bringup boot --json` prints. Fields may be added; none is changed or removed. */
export interface BootReport {
  schemaVersion: 1;
  /** `soc` is the chip description that was used. */
  board: { model: string | null; soc: string | null };
  /** What acts before Linux, where any of it is known. `files` are those that a configuration chose. */
  firmware?: {
    boardIds?: string[];
    odmdata?: { value: string; isDefault: boolean };
    files?: { role: string; file: string }[];
  };
  devices: DeviceReport[];
  findings: FindingReport[];
  usb: UsbReport[];
  /** Left out where no dual-role port is simulated. */
  usbRoles?: UsbRoleReport[];
  pci: PciReport[];
  pwm: PwmReport[];
  /** What could still kill USB or PCIe. A report without errors says nothing of these. */
  unchecked: Unchecked[];
  /** Only where a real kernel ran too. */
  linux?: LinuxReport;
  /** Only where a real board's log was given. */
  dmesg?: DmesgReport;
}
