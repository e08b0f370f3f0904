import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { edited } = bootingWith();

describe('a wire that is copied from another block', () => {
  const uart = (
    address,
    id,
    more = '',
  ) => `uart${address}: serial@${address} { compatible = "x,uart"; reg = <0x${address} 1>;
    clocks = <&car ${id}>, <&car 9>; resets = <&car ${id}>; ${more} };`;
  const STOCK = `car: car { compatible = "x,car"; #clock-cells = <1>; #reset-cells = <1>; };
    smmu: smmu { compatible = "x,smmu"; #iommu-cells = <1>; };
    dma: dma@70 { compatible = "x,dma"; reg = <0x70 1>; iommus = <&smmu 7>; #dma-cells = <0>; };
    mmc: mmc@80 { compatible = "x,mmc"; reg = <0x80 1>; iommus = <&smmu 8>; };
    ${uart(10, 1)} ${uart(20, 2)} ${uart(30, 3, 'status = "disabled";')}`;

  it.each([
    ['a new instance with its own', `/ { ${uart(40, 4)} };`, []],
    ['a new instance with those of another', `/ { ${uart(40, 1)} };`, ['warning wrong-clock /serial@40']],
    ['a disabled instance at another address', `/ { ${uart(40, 3)} };`, []],
    ['an override', '&uart20 { clocks = <&car 1>, <&car 9>; };', ['warning wrong-clock /serial@20']],
    ['an override that keeps its own', '&uart20 { clocks = <&car 2>, <&car 9>; };', []],
    ['a stream ID', '&mmc { iommus = <&smmu 7>; };', ['warning iommu-stream-borrowed /mmc@80']],
    ['the stream ID of its DMA controller', '&mmc { iommus = <&smmu 7>; dmas = <&dma>; };', []],
  ])('%s', (_what, edit, findings) => expect(briefly(edited(STOCK, edit))).toEqual(findings));
});
