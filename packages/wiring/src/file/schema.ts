import * as z from 'zod/mini';

export const WIRING_VERSION = 1;

const described = <Schema extends z.ZodMiniType>(description: string, schema: Schema) =>
  schema.check(z.describe(description));

const node = (what: string) => described(`${what}: a label, a path, or a name that only one node has.`, z.string());

const pinWith = (level: string) =>
  z.strictObject({
    gpio: node('The GPIO controller'),
    line: described(
      'Its line: a name such as PH.04, one from gpio-line-names, or the number that a specifier would use (the bank, a space and the number, where it has both).',
      z.union([z.string(), z.int().check(z.minimum(0))]),
    ),
    active: described(level, z.enum(['high', 'low'])),
  });

const pin = pinWith('The level that switches the power on.');
const resetPin = pinWith('The level on the pad that holds the chip in reset.');
const sensePin = pinWith('high, unless the board inverts the signal.');

const lines = (description: string, line: typeof pin) =>
  described(description, z.union([z.literal('none'), line, z.array(line)]));

const power = described(
  'A rail of the tree, a switch on a GPIO line, or always-on.',
  z.union([z.literal('always-on'), z.strictObject({ rail: node('A regulator') }), pin]),
);

const name = z.optional(described('What the schematic calls it, such as J5.', z.coerce.string()));

export const wiringSchema = z.strictObject({
  version: described('The version of this format.', z.literal(WIRING_VERSION)),
  rails: z.optional(
    described(
      "How each switched regulator of the tree is really switched, by the regulator's label or path.",
      z.record(z.string(), z.union([z.literal('always-on'), pin])),
    ),
  ),
  usb: z.optional(
    described(
      'Every USB connector, and every device that is wired to a port on the board.',
      z.array(
        z.strictObject({
          name,
          controller: z.optional(node('Its host controller, where the ports do not tell')),
          ports: z.optional(
            described(
              'The ports that reach it: a USB 2 port, a SuperSpeed port, or both. Connectors behind a hub share its USB 2 port.',
              z.array(z.string()).check(z.minLength(1), z.maxLength(2)),
            ),
          ),
          role: z.optional(
            described(
              'What the connector is wired as. Without it, it must be able to be host.',
              z.enum(['host', 'device', 'dual']),
            ),
          ),
          vbus: z.optional(power),
          power: z.optional(described("What else must be on, such as a hub's supply.", z.array(power))),
          'over-current': z.optional(
            described(
              'The level at which the power switch signals a fault, or none if that is not connected.',
              z.enum(['active-high', 'active-low', 'none']),
            ),
          ),
          'hub-reset': z.optional(lines('The reset line of each hub or PHY chip on this port.', resetPin)),
          'id-detect': z.optional(lines("The GPIO that the connector's ID pin reaches.", sensePin)),
          'vbus-detect': z.optional(lines("The GPIO that senses the connector's VBUS.", sensePin)),
          device: z.optional(
            described('What is plugged in; a stock device unless given.', z.enum(['disk', 'keyboard', 'hub', 'none'])),
          ),
        }),
      ),
    ),
  ),
  hubs: z.optional(
    described(
      'The reset line of each hub that the tree does not put under a controller, by its label or path, or that of its hog.',
      z.record(z.string(), lines('Its reset line.', resetPin)),
    ),
  ),
  pcie: z.optional(
    described(
      'Every PCIe slot, and every device that is wired to a port on the board.',
      z.array(
        z.strictObject({
          name,
          port: node('Its controller, or its root port where the controller has several'),
          lanes: z.optional(
            described(
              'The PHYs of the lanes that reach it, from lane 0 up.',
              z.array(node('A PHY')).check(z.minLength(1)),
            ),
          ),
          power: z.optional(described('All that must be on for a card to run.', z.array(power))),
          perst: z.optional(lines('The GPIO that is its PERST#, or none if no GPIO is.', resetPin)),
          card: z.optional(
            described('What is in it; an NVMe disk unless given.', z.enum(['nvme', 'xhci', 'switch', 'none'])),
          ),
        }),
      ),
    ),
  ),
  fans: z.optional(
    described(
      "The polarity of each PWM fan, by its label or path. An inverted one slows down as the PWM's duty rises.",
      z.record(z.string(), z.strictObject({ polarity: z.enum(['normal', 'inverted']) })),
    ),
  ),
  absent: z.optional(described('The chips that the tree has and the board does not.', z.array(node('A device')))),
  expect: z.optional(described('The devices that must come up.', z.array(node('A device')))),
});

export type WiringData = z.infer<typeof wiringSchema>;
export type PinData = z.infer<typeof pin>;
export type LinesData = z.infer<ReturnType<typeof lines>>;
export type PowerData = z.infer<typeof power>;

/** For editors, which use it to complete and check a wiring file. */
export const wiringJsonSchema = (): object => ({
  title: 'bringup wiring file',
  ...z.toJSONSchema(wiringSchema, { target: 'draft-7' }),
});
