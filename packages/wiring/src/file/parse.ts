import type { WiringFile } from '../wiring-file.js';
import { hintForWiringKey } from './schema-errors.js';
import { WIRING_VERSION, wiringSchema } from './schema.js';
import { parseYamlFile } from './yaml-file.js';

/** Reads a wiring file. Throws a DtError with the line of each mistake, and what to write instead. */
export function parseWiring(source: string, file = 'wiring.yaml'): WiringFile {
  const { data, locate, errorFor } = parseYamlFile(source, file, {
    noun: 'a wiring file',
    version: WIRING_VERSION,
    schema: wiringSchema,
    hintForKey: hintForWiringKey,
  });
  return { data, placeOf: (path) => `${file}:${locate({ path, isKey: true }).line}`, errorFor };
}
