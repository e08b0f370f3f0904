import type { Catalogue } from './catalogue.js';

export const generalFindings: Catalogue = {
  'address-untranslatable': {
    summary: 'A reg address lies outside the ranges of its bus',
    explanation:
      'Linux translates reg through the ranges of every bus above the node. Where none covers the address, the device gets no memory resource and its probe fails. Correct the address, or widen the ranges.',
  },
  'assumed-binding': {
    summary: 'A block that has a model here is described in a way that is not known, and is only assumed',
    explanation:
      "Vendor kernels have bindings of their own for some blocks. Running the mainline driver on such a node would give a verdict that the vendor's driver does not share, so only its suppliers are checked.",
  },
  'bad-specifier': {
    summary: 'A phandle names something that its provider does not have',
    explanation:
      "The cells after the phandle are out of range for that provider. Most drivers fail their probe; some carry on without the resource, and the hardware stays dead. Use a macro from the chip's dt-bindings header.",
  },
  'block-not-ready': {
    summary: 'A driver touches a block that is unclocked, unpowered or in reset',
    explanation:
      'On hardware this is a bus error or a hang. The driver enabled what its node lists, so the node lacks a clock, reset or power domain that the block needs.',
  },
  'bus-address-conflict': {
    summary: 'Two enabled chips have one address on an I2C bus',
    explanation:
      'Linux registers the first and refuses the second with EBUSY, so its driver never probes. It is an error where that one is a supplier, such as a GPIO expander. Disable the one that is not fitted, or correct its reg.',
  },
  'bus-error': {
    summary: 'A driver touches an address at which nothing answers',
    explanation: "On hardware this is an external abort. The node's reg, or the ranges of a bus above it, is wrong.",
  },
  'cooling-state-missing': {
    summary: 'A cooling map asks a PWM fan for a state that it does not have',
    explanation:
      'A fan has one state for each entry of cooling-levels, counted from 0. Linux refuses a map that names a higher one, so the fan does not speed up at that trip. Add levels, or lower the states in the map.',
  },
  'dma-coherence': {
    summary: 'dma-coherent says something else of a block than the silicon does',
    explanation:
      "Linux decides by this property whether to flush the caches around DMA, and how to map buffers. Where it is wrong the device probes, and then sees stale data now and again. Leave it as the chip's own file has it.",
  },
  'driver-error': {
    summary: 'A driver failed after its probe, in an interrupt handler or in queued work',
    explanation: 'The device stays bound, but what it was doing is lost. The log shows what led up to it.',
  },
  'enable-polarity': {
    summary: "A regulator's enable line is declared both active-low and active-high",
    explanation:
      'Fixed and GPIO regulators take their polarity from enable-active-high alone. If the flag was the true one, switching the rail on switches it off. GPIO_ACTIVE_HIGH without the property is a warning where the board deleted the property or flipped the flag, or powers a connector or slot from the rail, and otherwise a note, since that flag is often written for "no flags". A wiring file that names the line settles it.',
  },
  'fixed-regulator-unnamed': {
    summary: 'A fixed regulator has no regulator-name',
    explanation: 'Its driver fails with ENOMEM, and everything that it supplies waits for ever. Add regulator-name.',
  },
  'fixed-regulator-with-range': {
    summary: 'A fixed regulator has different minimum and maximum voltages',
    explanation:
      'Its probe fails with EINVAL, and all that it supplies waits for ever. Give both limits the same value.',
  },
  'gpio-conflict': {
    summary: 'Two owners name one GPIO line',
    explanation:
      'The second to ask gets EBUSY. Regulators may share an enable line, and so may the two halves of a USB hub and some pairs of amplifiers. It is a warning where one of the two is assumed, since its driver may never ask for the line. It does no harm between alternative parts, of which only one is fitted.',
  },
  'gpio-hog-ignored': {
    summary: 'A GPIO hog has no effect',
    explanation:
      'Linux skips a hog that has no direction, or that names a line which the controller lacks, so the line stays as the bootloader left it.',
  },
  'graph-link-one-way': {
    summary: 'An endpoint leads to one that is paired with another',
    explanation:
      'Each driver follows remote-endpoint from its own side, so the two ends disagree about who is connected. A Type-C controller then switches the role of the wrong port. Make each pair name each other.',
  },
  'interrupt-conflict': {
    summary: 'Two handlers ask for one interrupt line, and they cannot share it',
    explanation: 'The second request fails with EBUSY. Usually one of the two numbers was copied from another block.',
  },
  'interrupt-storm': {
    summary: 'An interrupt keeps firing and no handler owns up to it',
    explanation:
      'Linux logs "nobody cared" and switches the line off. The node names the interrupt of another block, or the wrong trigger.',
  },
  'interrupt-trigger-unsupported': {
    summary: 'An interrupt is declared with a trigger that its controller cannot sense',
    explanation:
      "A GIC senses shared interrupts only as level-high or edge-rising, and a request for anything else fails with EINVAL. An active-low source must be inverted before the GIC. It is a warning on an assumed block of the chip itself, whose driver may never make the request, and a note where the line comes unchanged from the chip's own file.",
  },
  'invalid-value': {
    summary: 'A property has a value that its driver does not accept',
    explanation:
      'Linux mostly falls back on a default without a word, so the setting has no effect; a few drivers fail their probe. Use one of the values that the finding lists.',
  },
  'malformed-property': {
    summary: 'A list of phandles or addresses cannot be read',
    explanation:
      'An entry has fewer or more cells than its provider declares, or points at a node that is no provider of that kind. Everything from that entry on is lost or misread.',
  },
  'merged-nodes': {
    summary: 'A new regulator has the node name of another',
    explanation:
      'Nodes of one name under one parent are one node, whatever their labels, and the compiler says nothing. The first rail takes on the voltage and the enable line of the second. Give each a name of its own. It is a note where the two differ only in regulator-name.',
  },
  'misspelt-property': {
    summary: 'A property that nothing reads is spelled nearly like one that matters',
    explanation: 'Neither dtc nor Linux objects to an unknown property, so the setting is silently lost.',
  },
  'misspelt-status': {
    summary: 'A status that was meant to enable a node leaves it disabled',
    explanation: 'Linux accepts only "okay" and "ok". Anything else, such as "enabled", switches the node off.',
  },
  'names-mismatch': {
    summary: 'A …-names property does not line up with its list',
    explanation:
      "Drivers find an entry by the position of its name. It is a warning where a name has no entry, or where only one of the two properties was overridden; otherwise a note, since an entry may be left unnamed on purpose. Spare names that a block of the chip has unchanged from the chip's own file are a note too.",
  },
  'node-unreached': {
    summary: 'A regulator, fan or the like stands where Linux makes no device of it',
    explanation:
      'Linux walks down from the root only through nodes such as simple-bus. It passes over a node without a compatible, with all that is under it, and logs nothing; whatever needs one of those waits for ever. Move the node to the root.',
  },
  'not-a-provider': {
    summary: 'A phandle points at a node that provides no such thing',
    explanation:
      'Linux takes the missing provider for one that has yet to probe, so the consumer defers for ever. Often the phandle names the parent or a sibling of the right node.',
  },
  'parent-disabled': {
    summary: 'A node is enabled under one that was left disabled',
    explanation:
      'Linux finds a node through the driver of its parent, so it never sees this one, and logs nothing. Enable the parent too.',
  },
  'phy-lane-shared': {
    summary: 'Two enabled controllers use one lane of a combination PHY',
    explanation:
      'Such a lane carries PCIe, SATA or USB 3, but only one at a time. Linux gives the PHY to both, and one of them never gets a link. Disable the controller that the lane is not wired to.',
  },
  'pin-conflict': {
    summary: 'The default pin states of two enabled devices mux the same pin or group',
    explanation:
      'Linux logs "pin already requested" and fails the second probe with EINVAL. It is a warning, since pin controllers are assumed and one of the two may have no driver, and a note where a plain bus only repeats a state of the controller itself.',
  },
  'pin-mux-impossible': {
    summary: 'A pin state names a pin, or a function of a pin, that the chip does not have',
    explanation:
      'Each pin of a Tegra has at most four functions. Linux logs "invalid group" or "invalid function" and leaves the pin as it was, and may fail the probe of the device that uses the state. Checked on Tegra124, Tegra132, Tegra210, Tegra194 and Tegra234.',
  },
  'probe-failed': {
    summary: 'A probe fails, and no line of the tree could be shown to cause it',
    explanation: 'The message is what the driver gave up on. `bringup boot --log` shows what it did before.',
  },
  'property-misplaced': {
    summary: "A USB controller's setting is written on the wrapper around it",
    explanation:
      "A DesignWare or Cadence controller is often the child of a vendor's node. Linux reads dr_mode and maximum-speed from the child alone, so the port keeps its role and its speed. Move the property.",
  },
  'provider-redefined': {
    summary: "A provider's cell count was changed or deleted, and the lists that point at it no longer fit",
    explanation:
      'Linux reads every specifier with the count that its provider declares, so all its consumers fail or get the wrong resource. The count belongs to the hardware, and a board never needs to change it.',
  },
  'range-conflict': {
    summary: 'Two devices claim overlapping addresses',
    explanation:
      'The second to probe fails with EBUSY. It is a warning where one of the two is assumed, since its driver may map the range without claiming it.',
  },
  'range-too-short': {
    summary: 'A reg entry is too short for the registers that its driver uses',
    explanation:
      'The access falls outside the mapping, which on hardware is a kernel oops. Give the entry its full size.',
  },
  'reset-conflict': {
    summary: 'Two devices ask for one reset, and one of them needs it alone',
    explanation: 'The second request fails with EBUSY. Usually one of the two was copied from another block.',
  },
  'resource-not-listed': {
    summary: 'A driver needs a clock, reset, PHY, interrupt or range that its node does not list',
    explanation:
      'Drivers ask by name or by position. Either the entry is missing, or its name in the matching …-names property is not the one that the driver asks for.',
  },
  'stray-override': {
    summary: 'An override misses its target, and makes a new node that nothing reads',
    explanation:
      'A node written out by name merges only if its name and place are exactly right. Otherwise the real node keeps its settings, often status = "disabled". Override by &label or &{/path}, which fail to compile when they miss.',
  },
  'supplier-cycle': {
    summary: 'Devices wait for one another in a ring',
    explanation:
      'Linux lets the members of a cycle probe in any order, but here each driver needs the next before it can finish, so all defer for ever.',
  },
  'supplier-disabled': {
    summary: 'An enabled device depends on one that is disabled',
    explanation:
      'The consumer defers for ever, or fails, and so does all that depends on it in turn. Enable the supplier, or remove the reference if the part is not fitted.',
  },
  'supplier-unbound': {
    summary: 'Devices wait for a supplier whose driver was removed',
    explanation: 'This is no mistake in the tree, and happens only on a board that is kept running. Bind it again.',
  },
  'supply-cycle': {
    summary: 'A regulator is, through others, its own input',
    explanation:
      'Linux cannot resolve the chain, so none of these rails can be used. One vin-supply names the wrong rail.',
  },
  'supply-misplaced': {
    summary: 'A supply is written on a node whose driver does not read it',
    explanation:
      'The driver that needs it gets a dummy, or nothing, and Linux switches the unused regulator off. Every probe succeeds. Move the property to the node that the finding names.',
  },
  'supply-never-enabled': {
    summary: 'A slot or connector has no supply, and a switched rail for it has no user',
    explanation:
      'Linux keeps a regulator that nothing uses switched off, so the controller probes and nothing that is plugged in appears. Name the rail as the supply of what it powers.',
  },
  'supply-switched-off': {
    summary: 'A switched rail is on at boot, and nothing keeps it on',
    explanation:
      'regulator-boot-on lasts only until Linux switches unused regulators off, about 30 seconds after boot. It is a note, since the rail may feed nothing that is fitted. If it does, add regulator-always-on or name it as a supply.',
  },
  'supply-voltage': {
    summary: 'A supply names a rail whose voltage cannot serve its use',
    explanation:
      'Linux does not compare the two, and enables whichever rail is named. It is a note where a fixed regulator exists for that use alone, since its declared voltage then changes nothing.',
  },
  'usb-port-dead': {
    summary: 'A device plugged into an enabled host port does not appear, or not at its full speed',
    explanation:
      'Every probe may succeed, and Linux logs nothing. The message says which of VBUS, lane, pad and port was not ready in the simulation.',
  },
  'wire-not-listed': {
    summary: 'A block that fails lacks a clock, reset or power domain that it has on the chip',
    explanation:
      'Its driver does not insist on the entry, so nothing enables it, and the first access to the block is a bus error or a hang.',
  },
  'wrong-address': {
    summary: 'A reg address is not where the chip has that block',
    explanation: "The driver programs some other block, or takes a bus error. The chip's address is in the message.",
  },
  'wrong-clock': {
    summary: 'A clock is not the one that the chip wires to that block',
    explanation:
      'The driver enables some other clock, and the block stays stopped unless something else happens to enable the right one. Check too that clocks and clock-names are in the same order.',
  },
  'wrong-compatible': {
    summary: "A node at a block's address has no compatible, or a misspelt one",
    explanation: 'No driver matches, so the block is never probed and Linux logs nothing.',
  },
  'wrong-constant': {
    summary: 'A cell count or other fixed value is not what the chip has',
    explanation: "Every specifier that refers to the node is misread. The chip's value is in the message.",
  },
  'wrong-interrupt': {
    summary: 'An interrupt is not the one that the block raises',
    explanation:
      "The probe often succeeds, but the handler never runs: commands time out and plug events go unnoticed. If the number is another block's, one of the two may fail with EBUSY.",
  },
  'wrong-power-domain': {
    summary: 'A power domain is not the one that the block is in',
    explanation: 'The block stays unpowered, and the first access to it is a bus error or a hang.',
  },
  'wrong-reset': {
    summary: 'A reset is not the one that the chip wires to that block',
    explanation:
      'The block stays in reset while some other block is reset in its place. If that other has a driver, one of the two fails with EBUSY.',
  },
  'wrong-trigger': {
    summary: 'An interrupt is declared as an edge where the block holds a level, or the reverse',
    explanation: 'It works until two events fall close together; then the second is lost and the device stalls.',
  },
};
