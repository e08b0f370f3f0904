import type { IoWindow } from '@sdk/core';

type Decode = (address: number) => { readonly target: IoWindow; readonly offset: number } | undefined;

/** Where nothing answers on a PCIe bus, a read gives all ones. */
export function routed(base: number, decode: Decode): IoWindow {
  return {
    read(offset, width) {
      const found = decode(base + offset);
      return found ? found.target.read(found.offset, width) : 2 ** width - 1;
    },
    write(offset, width, value) {
      const found = decode(base + offset);
      found?.target.write(found.offset, width, value);
    },
  };
}
