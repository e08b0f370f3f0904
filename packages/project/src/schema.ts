import * as z from 'zod/mini';

export const PROJECT_VERSION = 1;

const optional = <Schema extends z.ZodMiniType>(description: string, schema: Schema) =>
  z.optional(schema.check(z.describe(description)));

const text = z.string().check(z.minLength(1));
const textOrNumber = z.union([text, z.int().check(z.minimum(0))]);
const oneOrMore = <Schema extends z.ZodMiniType>(schema: Schema) => z.union([schema, z.array(schema)]);

const preprocessor = {
  include: optional('Folders to search for included files, like -I.', oneOrMore(text)),
  define: optional('Macros, as NAME or NAME=VALUE, like -D.', oneOrMore(text.check(z.regex(/^[A-Za-z_]\w*(=|$)/)))),
};

export const boardSchema = z.strictObject({
  tree: text.check(z.describe('Source, a blob or a flash configuration. It may be a pattern with * or **.')),
  name: optional('Tells this board from others with the same tree.', textOrNumber),
  ...preprocessor,
  overlay: optional('Overlays to apply in order, each as FILE or FILE,NAME=VALUE,...', oneOrMore(text)),
  wiring: optional('The wiring file.', text),
  select: optional('Which tree of a FIT image or other container, by name or number.', textOrNumber),
  'board-id': optional("The module's and the carrier's EEPROM identities.", oneOrMore(textOrNumber)),
  odmdata: optional('ODMDATA, as in a flash configuration: tokens, or a number.', textOrNumber),
  pinmux: optional("The bootloader's pin table.", text),
  config: optional("The kernel's .config, config.gz or defconfig.", text),
});

export const projectSchema = z.strictObject({
  version: z.literal(PROJECT_VERSION).check(z.describe('The version of this format.')),
  ...preprocessor,
  disable: optional('IDs of findings to switch off.', oneOrMore(text)),
  boards: optional('Each board: its tree alone, or with its settings.', z.array(z.union([text, boardSchema]))),
});

/** For editors, which use it to complete and check a `bringup.yaml`. */
export const projectJsonSchema = (): object => ({
  title: 'bringup project file',
  ...z.toJSONSchema(projectSchema, { target: 'draft-7' }),
});
