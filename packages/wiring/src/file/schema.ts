import * as z from 'zod/mini';

export const WIRING_VERSION = 1;

const described = <Schema extends z.ZodMiniType>(description: string, schema: Schema) =>
  schema.check(z.describe(description));

const node = (what: string) => described(`${what}: a label, a path, or a name that only one node has.`, z.string());

const pin = z.strictObject({
  gpio: node('The GPIO controller'),
  line: described(
    'Its line: a name such as PH.04, one from gpio-line-names, or the number that a specifier would use.',
    z.union([z.string(), z.int().check(z.minimum(0))]),
  ),
  active: described('The level that switches the power on.', z.enum(['high', 'low'])),
});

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
      'Every USB host connector, and every device that is wired to a port on the board.',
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
          vbus: z.optional(power),
          device: z.optional(
            described('What is plugged in; a stock device unless given.', z.enum(['disk', 'keyboard', 'hub', 'none'])),
          ),
        }),
      ),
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
export type PowerData = z.infer<typeof power>;

/** For editors, which use it to complete and check a wiring file. */
export const wiringJsonSchema = (): object => ({
  title: 'bringup wiring file',
  ...z.toJSONSchema(wiringSchema, { target: 'draft-7' }),
});
