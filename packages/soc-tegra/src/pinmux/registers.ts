import { bit, field, register } from '@sdk/core';

/** One pad of Tegra194 or Tegra234, at the offset that its table gives. */
export const PAD = register('PADCTL', 0, {
  function: field(1, 0),
  pull: field(3, 2),
  tristate: bit(4),
  input: bit(6),
  /** While it is clear, the GPIO controller has the pad. */
  selectsFunction: bit(10),
});
