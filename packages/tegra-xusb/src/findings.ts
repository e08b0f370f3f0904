import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'xusb-companion-disabled': {
    summary: 'A SuperSpeed port is paired with a USB 2 port that is disabled',
    explanation:
      "A SuperSpeed port takes its role from its companion. From Tegra186 on, the host controller's probe fails with ENODEV, so every host port is lost; before, that one port is dead. Enable the companion, name the right one, or disable the SuperSpeed port as well.",
  },
  'xusb-companion-missing': {
    summary: 'A SuperSpeed port has no nvidia,usb2-companion',
    explanation:
      'The property is required on every enabled usb3 port. Without it the pad controller fails to probe, and both USB controllers wait for it for ever. Set it to the number of the USB 2 port on the same connector.',
  },
  'xusb-companion-misspelt': {
    summary: 'A SuperSpeed port gives its companion under another name',
    explanation:
      'Drafts of the binding called the property nvidia,port. Linux reads only nvidia,usb2-companion, so the pad controller fails with EINVAL and all USB is lost. Rename the property.',
  },
  'xusb-companion-out-of-range': {
    summary: 'nvidia,usb2-companion names a port that the chip does not have',
    explanation:
      'The value is the number of a USB 2 port, not a phandle. The pad controller accepts anything, and the SuperSpeed port is dead; from Tegra186 on, the host controller fails with ENODEV when it powers the lane. Use the N of the usb2-N port on the same connector.',
  },
  'xusb-companion-role': {
    summary: 'A SuperSpeed port has a dual-role companion, but only the host controller has its lane',
    explanation:
      'A SuperSpeed port takes the mode of its companion. With an OTG companion it serves the host only while that port is host, and with a peripheral one never. Either the companion is wrong, or the lane is missing from the phys of the device controller.',
  },
  'xusb-companion-shared': {
    summary: 'Two SuperSpeed ports name the same dual-role USB 2 port',
    explanation:
      'A dual-role port has one connector, so one of the two numbers is wrong. Linux says nothing and gives both ports the mode of that companion, which takes them from the host. A host port may be named by several, as it is when a hub on the board feeds their connectors.',
  },
  'xusb-compatible-misspelt': {
    summary: 'The compatible of a USB controller is a near miss of the right one',
    explanation:
      'No driver binds to the node, and Linux logs nothing about it. All of its ports are dead. Use the compatible in the .dtsi of the chip.',
  },
  'xusb-controller-disabled': {
    summary: 'Ports are enabled, but the controller that would drive them is not',
    explanation:
      'The pad controller probes, but only a controller powers lanes and VBUS, so the ports are dead and the log is silent. Enable the controller, or disable the ports.',
  },
  'xusb-default-role': {
    summary: 'role-switch-default-mode is not a role that the port can take, or keep',
    explanation:
      'Linux knows "host" and "peripheral", and ignores any other value. The port then has no role until a connector or user space gives it one. Use one of the two, and one that the mode of the port allows. A GPIO connector overrules the default as soon as it probes, and without an ID line it never makes the port a host.',
  },
  'xusb-deprecated-binding': {
    summary: "Tegra124's pad controller is described as a pin controller",
    explanation:
      'Without a pads node Linux falls back on its old pinctrl driver, which muxes the lanes and offers one PHY for PCIe and one for SATA. The xHCI controller gets no lane from it. Describe each lane under pads and each port under ports, and list the lanes in phys.',
  },
  'xusb-device-lane-unpaired': {
    summary: 'The device controller lists a SuperSpeed lane of another connector',
    explanation:
      'It uses the SuperSpeed lane whose port names its USB 2 port as companion. With any other lane a gadget connects at USB 2 speed at best. List the right lane, or correct nvidia,usb2-companion.',
  },
  'xusb-device-on-host-port': {
    summary: 'The device controller lists the lane of a host port',
    explanation:
      'It needs a role switch behind each of its USB 2 lanes, and a host port has none, so its probe is deferred for ever. Give the port mode = "otg" and usb-role-switch, or disable the device controller.',
  },
  'xusb-device-without-phy': {
    summary: 'The device controller is enabled with no USB 2 lane',
    explanation:
      'Every PHY is optional to its driver, so it probes and appears as a UDC, but no host ever sees a gadget. List the lane of the dual-role port in phys and phy-names, or disable the controller.',
  },
  'xusb-group-missing': {
    summary: 'The pad controller has no "pads" node, or a pad has no "lanes" node',
    explanation:
      'Linux finds pads and lanes only inside nodes of these names. Without pads it takes the node for the old binding of Tegra124 and crashes, and without lanes it fails with ENODEV. Keep the structure that the .dtsi of the chip has.',
  },
  'xusb-hsic-unsupported': {
    summary: 'A controller powers an HSIC lane of Tegra124 or Tegra210',
    explanation:
      'Linux 6.12 enables a regulator for the HSIC pad that it has never requested, and follows a null pointer. The probe never finishes, so every host port is lost. Take the lane out of phys.',
  },
  'xusb-lane-cells': {
    summary: 'A lane has no #phy-cells, or one other than 0',
    explanation:
      'Each lane is a PHY of its own, and takes no arguments. A controller that asks for it with any fails with EINVAL; without the property, it silently loses that entry of phys and all after it. Set #phy-cells = <0>.',
  },
  'xusb-lane-conflict': {
    summary: 'Two lanes are muxed to the same SuperSpeed port',
    explanation:
      'Some ports can be reached from either of two lanes. Linux logs a conflicting match and takes the first, which may not be the one that leads to the connector. Give the other lane another function, or disable it.',
  },
  'xusb-lane-function': {
    summary: 'A lane has no nvidia,function, or one that it cannot have',
    explanation:
      'Every enabled lane needs the property, even where "xusb" is the only choice. The pad controller fails with EINVAL, and both USB controllers wait for it for ever. The .dtsi of Tegra186 leaves it to the board.',
  },
  'xusb-lane-muxed-away': {
    summary: "A lane in a controller's phys is muxed to something else",
    explanation:
      'Linux powers the lane without looking at its nvidia,function, and the signal goes to EHCI, a UART, PCIe or SATA. That is right for a USB 2 lane whose EHCI controller is enabled; otherwise nothing appears on the port. Set the function to "xusb", "usb3-ss" or "sata".',
  },
  'xusb-lane-not-in-phys': {
    summary: 'An enabled port is not in the phys of its controller',
    explanation:
      'A controller powers only the lanes that it lists, and does without the others in silence. The connector is dead, or runs at USB 2 speed if the SuperSpeed lane is the one missing. Add the lane to phys and its name to phy-names.',
  },
  'xusb-lane-without-port': {
    summary: 'A controller uses a lane whose port is disabled',
    explanation:
      'A lane takes its mode from its port. The host controller fails with ENODEV, which loses every host port, and the device controller waits for ever; only a SuperSpeed lane of Tegra124 stays dead in silence. Enable the port, or take the lane out of phys and phy-names.',
  },
  'xusb-maximum-speed': {
    summary: 'maximum-speed of a SuperSpeed port is not a SuperSpeed rate',
    explanation:
      'Only "super-speed" and "super-speed-plus" are accepted; anything else fails the pad controller with EINVAL. To limit a connector to USB 2, disable its SuperSpeed port and take the lane out of phys.',
  },
  'xusb-no-spare-port': {
    summary: 'A dual-role port of Tegra210 has no SuperSpeed port to borrow',
    explanation:
      'The device role needs a SuperSpeed port, so Linux lends an unused one to a dual-role port that has no companion. If all four are enabled, the pad controller fails with ENODEV, and USB, PCIe and SATA wait for it for ever. Pair one with the port, or disable one.',
  },
  'xusb-node-misnamed': {
    summary: 'A pad, lane or port has a name or place that Linux does not look for',
    explanation:
      'These nodes are found by name alone, so one with another name is skipped in silence, and the node that was meant stays as it was. Rename it, or move it under pads, lanes or ports.',
  },
  'xusb-pad-disabled': {
    summary: 'A pad is disabled while its lanes are in use',
    explanation:
      'The lanes of a disabled pad do not exist, whatever their own status. A port on one fails the pad controller with ENODEV, and a controller that lists one waits for ever. Enable the pad.',
  },
  'xusb-padctl-disabled': {
    summary: 'A USB controller is enabled, but the pad controller is not',
    explanation:
      'The host and the device controller both need it, and fail with ENODEV. It is disabled in the .dtsi of the chip, so the board has to enable it.',
  },
  'xusb-padctl-missing': {
    summary: 'nvidia,xusb-padctl is missing, or does not lead to a pad controller',
    explanation:
      'A USB controller finds the pad controller by this phandle, and does not probe without it. Point it at the padctl node, and check the compatible of that node.',
  },
  'xusb-phy-disabled': {
    summary: 'A disabled lane is still in the phys of a controller',
    explanation:
      'Linux logs that the PHY is disabled and goes on without it. Nothing else suffers, but its connector is dead. Enable the lane and its port, or take it out of phys and phy-names.',
  },
  'xusb-phy-names': {
    summary: 'phy-names does not match the lanes in phys',
    explanation:
      'The drivers ask for usb2-0, usb3-0 and so on, and a lane under any other name, or none, is never powered. Under the name of another lane it is powered, but suspend, wake and role changes then act on the wrong port. Name each entry after its lane.',
  },
  'xusb-phy-not-a-lane': {
    summary: 'An entry of phys is in the pad controller, but is not a lane that Linux drives',
    explanation:
      'No PHY ever appears for such a node, so the probe of the controller is deferred for ever. This includes the HSIC lane of Tegra186, which Linux does not implement. Point the entry at a USB 2 or SuperSpeed lane, or remove it.',
  },
  'xusb-port-mode': {
    summary: 'A USB 2 port has an unknown mode, or lacks the one that it needs',
    explanation:
      'The modes are "host", "peripheral" and "otg". With any other, every probe succeeds and the port is switched off, along with its SuperSpeed port. With none, it is a host port, whatever dr_mode or usb-role-switch say, as is every port of Tegra124. On L4T 32 the modes are "host", "device" and "otg", and a port with none is switched off.',
  },
  'xusb-port-without-lane': {
    summary: 'A port is enabled, but its lane is not',
    explanation:
      'The pad controller fails with ENODEV, and both USB controllers wait for it for ever. A lane and its port are enabled and disabled together. On Tegra124 and Tegra210, a SuperSpeed port needs one of its own lanes with the function "usb3-ss".',
  },
  'xusb-power-domains': {
    summary: 'A USB controller does not list the two power domains that it needs',
    explanation:
      'Linux attaches a lone domain by itself, after which the driver cannot attach any by name and fails with EEXIST. With none, the host controller looks for the resets of older chips and fails with ENOENT. List both, as the .dtsi of the chip does.',
  },
  'xusb-range-not-decoded': {
    summary: 'The registers of a controller are accessed before its configuration space has opened them',
    explanation:
      'The main range of an XUSB controller answers only once it has been set up through the fpci range. If that went elsewhere, the access is a bus error. Check the addresses and the order of reg.',
  },
  'xusb-role-never-set': {
    summary: 'Nothing tells a role switch which role to take',
    explanation:
      'The port is neither host nor device until a connector driver, a Type-C controller or user space sets its role. Some boards leave that to user space on purpose. Otherwise add a working connector node, or role-switch-default-mode.',
  },
  'xusb-role-switch-missing': {
    summary: 'An OTG or peripheral port has no usb-role-switch',
    explanation:
      'Linux requires it for both modes. The pad controller fails with EINVAL, and both USB controllers wait for it for ever. Add the property, or set mode = "host".',
  },
  'xusb-role-switch-on-host-port': {
    summary: 'A Type-C controller looks for the role switch of a host port',
    explanation:
      'The pad controller registers a switch only for the modes "otg" and "peripheral". A Type-C controller that usb-role-switch leads to a host port waits for one in vain, and none of its connectors is registered. Remove the property, or set mode = "otg".',
  },
  'xusb-vbus-misplaced': {
    summary: 'The VBUS supply of a host port is named where nothing reads it',
    explanation:
      'Linux reads vbus-supply only on a USB 2 port or below it, and uses a dummy where there is none. Every probe succeeds, the real regulator stays off, and the connector has no power. Put the property on the usb2 port. It is a warning where that port names another supply, which may be the right one.',
  },
  'xusb-vbus-missing': {
    summary: 'A host port has no vbus-supply, and a switched 5 V rail has no user',
    explanation:
      'Linux gives such a port a dummy regulator, which is right only if VBUS is hard-wired. A regulator that nothing asks for stays off. If it powers this connector, name it in vbus-supply on the usb2 port.',
  },
  'xusb-wrong-chip': {
    summary: 'A USB block has the compatible of another chip',
    explanation:
      'The chips differ in their lanes, mailbox and firmware, so the probe fails or works by luck. It usually comes from a node that was copied from another board. Use the compatible in the .dtsi of the chip.',
  },
};
