// A blob does not say what its bytes mean. This is what the common bindings say, by property name.

/** Lists of a phandle and as many cells as its node asks for. */
const PROVIDER_CELLS = new Map(
  Object.entries({
    'access-controllers': '#access-controller-cells',
    'assigned-clock-parents': '#clock-cells',
    'assigned-clocks': '#clock-cells',
    clocks: '#clock-cells',
    'cooling-device': '#cooling-cells',
    dmas: '#dma-cells',
    hwlocks: '#hwlock-cells',
    interconnects: '#interconnect-cells',
    'interrupts-extended': '#interrupt-cells',
    'io-channels': '#io-channel-cells',
    iommus: '#iommu-cells',
    mboxes: '#mbox-cells',
    'msi-parent': '#msi-cells',
    'mux-controls': '#mux-control-cells',
    'mux-states': '#mux-state-cells',
    'nvmem-cells': '#nvmem-cell-cells',
    'performance-domains': '#performance-domain-cells',
    phys: '#phy-cells',
    'power-domains': '#power-domain-cells',
    pwms: '#pwm-cells',
    'qcom,freq-domain': '#freq-domain-cells',
    'qcom,smem-states': '#qcom,smem-state-cells',
    resets: '#reset-cells',
    'sound-dai': '#sound-dai-cells',
    'thermal-sensors': '#thermal-sensor-cells',
    'trigger-sources': '#trigger-source-cells',
  }),
);

const GPIOS = /^(?!(?:.*,)?nr-gpios?$)(?:.*[-,])?gpios?$/;

/** Lists of bare phandles. */
const PHANDLES = new RegExp(
  `(?:-supply|-p?handle|-parent|[-,]grf|^pinctrl-\\d+|^(?:${[
    'affinity|backlight|bitclock-master|companion|connector|cpu|cpu-idle-states|cpus|dais|ddc-i2c-bus',
    'domain-idle-states|ethernet|extcon|firmware|frame-master|interrupt-affinity|l2-cache|link|memory-region',
    'mmc-pwrseq|monitored-battery|next-level-cache|nvmem|operating-points-v2|peer-hub|regmap|remote-endpoint',
    'required-opps|sfp|shmem|trip|usb-phy|simple-audio-card,(?:aux-devs|bitclock-master|frame-master)',
    'nvidia,(?:ahub|audio-codec|ddc-i2c-bus|dpaux|i2s-controller|memory-controller|outputs|panel|phy|xusb-padctl)',
    'fsl,(?:anatop|usbphy)|qcom,(?:bcm-voters|gmu|qmp)|renesas,(?:fcp|cmms)|rockchip,pmu|snps,(?:axi|mtl-[rt]x)-config',
    'audio-codec|audio-cpu|ddc|dma-masters|fpga-mgr|gpr|i2c-bus|iram|mdio-parent-bus|native-mode|panel|phy|ports|sram|ti,sci',
  ].join('|')}))$`,
);

/** One phandle, and then cells for the consumer's own use. */
const LEADING_PHANDLE =
  /^(?:nvidia,(?:bpmp|pmc)|allwinner,sram|fsl,usbmisc|fsl,stop-mode|st,syscfg)$|(?:^|[-,])syscon(?:$|-phy|-efuse)/;

/** Tables of fixed rows: the width of a row, and the column of its phandle. */
const TABLES = new Map<string, readonly [width: number, column: number]>([
  ['gpio-ranges', [4, 0]],
  ['iommu-map', [4, 1]],
  ['msi-map', [4, 1]],
  ['rockchip,pins', [4, 3]],
]);

const QUANTITY =
  /^#|[-,](?:[km]?hz|frequency|rates?|speed|[mnup]s|sec|(?:micro|milli)[a-z-]+|ohms|percent|width|lanes|count|depth|levels?|companion)$|^(?:temperature|hysteresis|polling-delay.*|num-.*)$/;

const ADDRESSES = /^(?:reg|ranges|dma-ranges|assigned-addresses)$|-mask$/;

export function providerCellsOf(name: string): string | undefined {
  return PROVIDER_CELLS.get(name) ?? (GPIOS.test(name) ? '#gpio-cells' : undefined);
}

export const isPhandleList = (name: string) => PHANDLES.test(name);
export const startsWithPhandle = (name: string) => LEADING_PHANDLE.test(name);
export const tableOf = (name: string) => TABLES.get(name);
export const isQuantity = (name: string) => QUANTITY.test(name);
export const holdsAddresses = (name: string) => ADDRESSES.test(name);
export const holds64Bits = (name: string) => name === 'opp-hz' || name === 'link-frequencies';
export const holdsNames = (name: string) => /-names$|^(?:bootargs|label|model|compatible)$/.test(name);
