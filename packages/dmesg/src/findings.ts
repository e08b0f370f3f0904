import type { Catalogue } from '@sdk/core';

/** The texts of the findings that only a real board's log can raise. */
export const findings: Catalogue = {
  'log-bus-fault': {
    summary: "The board's firmware or interconnect reports a faulting access",
    explanation:
      'A driver touched a block that is unpowered, in reset, or given to something else by the boot firmware. The address in the report says which block.',
  },
  'log-controller-died': {
    summary: 'A controller on the board stopped answering its driver',
    explanation:
      'It probed, and then a command never completed. Everything behind it is lost until the driver is bound again.',
  },
  'log-deferred': {
    summary: 'A device on the board waits for a supplier that the log does not name',
    explanation:
      'Error -517 means "try again later", and most boots print a few. It is a warning where the log shows only that, and an error where the kernel lists the device as still waiting. /sys/kernel/debug/devices_deferred has that list.',
  },
  'log-driver-silent': {
    summary: 'A whole boot log has no line from a controller that always prints some',
    explanation:
      'Its driver never ran: it is not built, or is a module that was not loaded, or waits in silence. It is a warning, since a module may have been loaded after the log was taken. A partial log never raises it.',
  },
  'log-firmware-missing': {
    summary: 'A driver on the board could not load its firmware',
    explanation:
      'A driver that is built in asks for its file before the root file system is mounted, so the file must be in the initramfs. It is not reported if the device came up later.',
  },
  'log-link-degraded': {
    summary: 'A PCIe link on the board is slower or narrower than both ends can do',
    explanation:
      'It is compared with the lesser of what the tree allows and what the log says the card can do. Where the log does not say what the card can do, it is a note.',
  },
  'log-link-down': {
    summary: 'A PCIe link on the board never trained',
    explanation:
      'An empty slot prints the same, so this is an error only where the wiring file has a card in the slot, and otherwise a note.',
  },
  'log-link-errors': {
    summary: 'A PCIe link on the board reports errors',
    explanation: 'Corrected errors cost speed, and uncorrected ones lose the card. Both point at hardware or at ASPM.',
  },
  'log-other-tree': {
    summary: 'The log is of another tree than the one that was given',
    explanation:
      'Its Machine model differs, or it has a controller that this tree disables or lacks. Usually the edit was never booted: the bootloader took the tree from another file or partition. Such a log confirms and withdraws nothing.',
  },
  'log-over-current': {
    summary: 'A USB port on the board reports over-current',
    explanation: 'The hub driver switches the port off. If it happens with nothing plugged in, the input is miswired.',
  },
  'log-part-silent': {
    summary: 'A chip on a bus of the board did not answer its driver',
    explanation:
      "Usually the tree is a developer kit's, and the carrier lacks its Type-C controller or GPIO expander. Whatever takes a role or a line from that chip waits for ever.",
  },
  'log-probe-failed': {
    summary: 'A probe fails on the board, and nothing in the tree explains it',
    explanation: "The driver's own lines just before the failure say which step it was.",
  },
  'log-supplier-missing': {
    summary: 'Devices on the board wait for a supplier that never came up',
    explanation:
      'The log has no word from the supplier. Where it does not name it either, that is the one which the tree leaves, and the message says "probably". Its driver is missing, or it is a chip that is not fitted: Linux does not log a probe that fails with ENODEV or ENXIO.',
  },
  'log-usb-errors': {
    summary: 'A USB device on the board is seen, and cannot be enumerated',
    explanation:
      'The controller works, so this points at hardware and not at the tree. It is an error where Linux gave up, and is not reported if the device enumerated in the end.',
  },
};
