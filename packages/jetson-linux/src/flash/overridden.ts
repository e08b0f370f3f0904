import type { Diagnostic } from '@sdk/dt';
import { isUnknown } from './bash/values.js';
import type { Setting } from './bash/variables.js';

/** A stock configuration sets one SKU's file, and then has a function put another SKU's in its place. */
const familyOf = (file: string) => file.replace(/\d+|-a\d\d/g, '');

/** A warning if what the opened file sets a variable to is replaced before it is flashed. */
export function overriddenIn(file: string, name: string, history: readonly Setting[]): Diagnostic[] {
  const settings = history.filter((setting) => setting.name === name);
  const own = settings.findLast(({ location, isInFunction }) => location?.file === file && !isInFunction);
  const last = settings.at(-1);
  if (!own || !last?.location || isUnknown(own.value) || isUnknown(last.value)) return [];
  const { value } = last;
  if (own.value.split(',').every((item) => item === '' || value.split(',').includes(item))) return [];
  if (last.isInFunction && name !== 'ODMDATA' && familyOf(own.value) === familyOf(value)) return [];
  return [
    {
      message: `this ${name} is not what is flashed: ${last.location.file}:${last.location.line} changes it to ${value}`,
      location: own.location,
      hint: last.isInFunction
        ? 'flash.sh calls update_flash_args after it has read the file, so set it at the end of that function'
        : 'set it after the `source` line',
    },
  ];
}
