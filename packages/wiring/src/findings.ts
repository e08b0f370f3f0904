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
  'wiring-line': {
    summary: "A slot's PERST#, a hub's reset or a connector's sense line is not as the tree has it",
    explanation:
      'The driver takes whichever line the tree names, or none, and its probe succeeds. The card or hub then stays in reset, or the port takes the wrong role. Some PCIe drivers set the GPIO to 1 to release the card, so their trees say GPIO_ACTIVE_HIGH of an active-low PERST#; the fix has the flag that this controller needs.',
    merging: { typo: 'line' },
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
  'wiring-over-current': {
    summary: "A port's over-current input is not set up as it is wired",
    explanation:
      'With the wrong polarity, or with an input that floats, the controller sees a fault that is not there and switches the port off. Where the tree gives no polarity, some drivers keep whatever the bootloader left, so the port works with one bootloader and not with the next.',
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
  'wiring-power-unnamed': {
    summary: 'The rail that powers a connector or slot is on, but the tree does not name it there',
    explanation:
      'The port works for as long as something else keeps the rail on. Linux cannot switch it for this port, as it must when the role changes, and may probe the port before the rail is up.',
  },
  'wiring-rail-missing': {
    summary: 'The board has a rail that the tree lacks',
    explanation:
      'Nothing drives its switch, so what it feeds has no power unless the bootloader left it on. Describe it as a regulator-fixed, and name it as the supply of what it powers.',
  },
  'wiring-role': {
    summary: "A USB controller's dr_mode is not the role that its connector is wired for",
    explanation:
      'A host registers no gadget, and a peripheral no host. In the dual role, which most such controllers take by default, the ID pin decides, and a connector with a fixed role seldom drives it.',
  },
  'wiring-unchecked': {
    summary: 'Part of the wiring file is about a block that is not simulated',
    explanation:
      'The controller is only assumed, so nothing was plugged into it, or its binding has no way to say what the file does. Its role, rails and lines are still compared with the tree.',
  },
  'wiring-wrong-companion': {
    summary: 'A SuperSpeed port is paired with the USB 2 port of another connector',
    explanation:
      "Linux 6.12 only copies the companion's mode, so the port works as long as both USB 2 ports are hosts. On vendors' kernels, SuperSpeed devices are reported not to link.",
  },
};
