import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'wiring-enable-line': {
    summary: 'A regulator is switched by another line than the tree says',
    explanation:
      "Every probe succeeds, and Linux reports the rail as on, but it drives some other pin. The tree most often has the devkit's line, or that of an earlier revision of the board.",
  },
  'wiring-enable-polarity': {
    summary: "A regulator's enable line has the opposite polarity on the board",
    explanation:
      'Linux takes the polarity from enable-active-high alone, and ignores the flag in the specifier. Enabling the regulator then switches the rail off.',
  },
  'wiring-fan-polarity': {
    summary: "A fan's PWM has the opposite polarity on the board",
    explanation:
      'The fan runs fastest when the board is cool, and slows down or stops as it heats up. Many carriers invert the PWM in a transistor, and many do not. Invert the cooling levels, or the PWM where its controller can.',
  },
  'wiring-lanes': {
    summary: "A lane that reaches a PCIe slot is not among its controller's PHYs",
    explanation:
      'Linux powers only the lanes in phys. Without lane 0 the link never trains, which looks like an empty slot; without a later one it is narrower than it could be.',
  },
  'wiring-not-enabled': {
    summary: 'The board has a connector, slot or device that the tree leaves disabled',
    explanation:
      'Nothing probes, and Linux logs nothing. Enable the node. A USB port of a pad controller needs its lane too, a SuperSpeed port its companion, and both an entry in the phys of the host controller; the port alone stops the pad controller.',
  },
  'wiring-not-host': {
    summary: 'A port reaches a host connector, but the tree does not make it a host port',
    explanation:
      'The port is in the device role, or is a SuperSpeed port that is paired with no host port. A dual-role port whose connector cannot sense a device gets only a note, since user space may make it a host.',
  },
  'wiring-part-absent': {
    summary: 'The tree enables a chip that is not fitted',
    explanation:
      "Its probe fails, and all that takes a GPIO, clock or supply from it defers for ever. This is what a devkit's tree does on a carrier without the devkit's GPIO expanders.",
  },
  'wiring-port-no-role': {
    summary: 'A dual-role port is needed, but what would set its role is disabled or not fitted',
    explanation:
      "Every USB controller probes, and the port stays neither host nor device. This is what a devkit's tree does on a carrier without the devkit's Type-C controller. Give the port a fixed role with role-switch-default-mode.",
  },
  'wiring-power-off': {
    summary: 'What powers a connector or slot is never switched on',
    explanation:
      'The tree names another supply for it, or none. Every probe succeeds, and it looks as if nothing were plugged in.',
  },
  'wiring-unchecked': {
    summary: 'Part of the wiring file is about a block that is not simulated',
    explanation: 'The controller is only assumed, so nothing was plugged into it. Its rails are still checked.',
  },
  'wiring-wrong-companion': {
    summary: 'A SuperSpeed port is paired with the USB 2 port of another connector',
    explanation:
      "Linux 6.12 only copies the companion's mode, so the port works as long as both USB 2 ports are hosts. On vendors' kernels, SuperSpeed devices are reported not to link.",
  },
};
