// Small boards of our own, each laid out in the manner of one generation of Jetson Linux.
import { bootingWith } from '@sdk/diagnosis/testing';
import * as parts from '@sdk/parts';
import * as tegra from '@sdk/soc-tegra';
import * as jetsonLinux from './index.js';

const spi = (...lines) => lines.map((line) => `<0 ${line} 4>`).join(', ');
const range = (address, size) => `<0 ${address} 0 ${size}>`;
const named = (kind, provider, ids) =>
  `${kind}s = ${Object.values(ids).map((id) => `<&${provider} ${id}>`)};
   ${kind}-names = ${Object.keys(ids).map((name) => `"${name}"`)};`;
const rail = (label, index, volts, more = '') =>
  `${label}: regulator@${index} {
    compatible = "regulator-fixed"; reg = <${index}>; regulator-name = "${label}";
    regulator-min-microvolt = <${volts * 1e6}>; regulator-max-microvolt = <${volts * 1e6}>; ${more}
  };`;
const bus = (cells) => `compatible = "simple-bus"; #address-cells = <${cells}>; #size-cells = <${cells}>;`;
const RAILS = 'compatible = "simple-bus"; #address-cells = <1>; #size-cells = <0>;';
const GPIO = 'gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>;';
const ROOT = '#address-cells = <2>; #size-cells = <2>; interrupt-parent = <&gic>;';
const lane = (label, name, use = 'xusb') => `${label}: ${name} { nvidia,function = "${use}"; #phy-cells = <0>; };`;
const camera = (name, line) =>
  `${name} { compatible = "acme,${name}"; devnode = "video0"; reset-gpios = <&gpio ${line} 0>; mode0 { num_lanes = "2"; }; };`;

/** An Orin carrier with a USB-A socket, a USB-C socket and an M.2 slot. `release` is 35 or 36. */
export function orin(release) {
  const byRelease = (old, current = '') => (release === 35 ? old : current);
  const p2u = (index) =>
    `p2u${index}: p2u@3e${index}0000 {
      compatible = "nvidia,tegra234-p2u"; reg = ${range(`0x3e${index}0000`, 0x10000)}; reg-names = "ctl"; #phy-cells = <0>;
      interrupts = ${spi(336 + index)}; nvidia,bpmp = <&bpmp ${index}>;
    };`;
  const superSpeed = byRelease(277, 268);
  const blocks = `
    gic: interrupt-controller@f400000 {
      compatible = "arm,gic-v3"; reg = ${range(0xf400000, 0x10000)}, ${range(0xf440000, 0x200000)};
      interrupt-controller; #interrupt-cells = <3>;
      ${byRelease('ranges; v2m: v2m@f410000 { compatible = "arm,gic-v2m-frame"; msi-controller; #msi-cells = <1>; reg = <0 0xf410000 0 0x10000>, <0 0x54000000 0 0x4000000>; };')}
    };
    doorbell: tegra-hsp@3c00000 {
      compatible = "nvidia,tegra186-hsp"; reg = ${range(0x3c00000, 0xa0000)}; #mbox-cells = <2>;
      interrupts = ${spi(176)}; interrupt-names = "doorbell";
    };
    sysram@40000000 {
      compatible = "mmio-sram"; reg = ${range(0x40000000, 0x72000)};
      #address-cells = <1>; #size-cells = <1>; ranges = <0 0 0x40000000 0x72000>;
      tx: shmem@70000 { ${byRelease('compatible = "nvidia,tegra194-bpmp-shmem";')} reg = <0x70000 0x1000>; pool; };
      rx: shmem@71000 { ${byRelease('compatible = "nvidia,tegra194-bpmp-shmem";')} reg = <0x71000 0x1000>; pool; };
    };
    pmc: pmc@c360000 {
      compatible = "nvidia,tegra234-pmc"; interrupt-controller; #interrupt-cells = <2>; nvidia,invert-interrupt;
      reg = ${[0xc360000, 0xc370000, 0xc380000].map((address) => range(address, 0x10000))}; reg-names = "pmc", "wake", "aotag";
    };
    gpio: gpio@2200000 {
      compatible = "nvidia,tegra234-gpio"; reg = ${range(0x2200000, 0x10000)}, ${range(0x2210000, 0x10000)};
      reg-names = "security", "gpio"; interrupts = ${spi(...Array.from({ length: 48 }, (_, line) => 288 + line))}; ${GPIO}
      ${byRelease('camera-off { gpio-hog; output-low; gpios = <62 0>; };')}
    };
    expander: gpio@20 { compatible = "acme,expander"; gpio-controller; #gpio-cells = <2>; };
    typec { compatible = "acme,typec"; connector@0 { port { socket: endpoint { remote-endpoint = <&role>; }; }; }; };
    padctl: ${byRelease('xusb_')}padctl@3520000 {
      compatible = "nvidia,tegra234-xusb-padctl"; reg = ${range(0x3520000, 0x20000)}, ${range(0x3540000, 0x10000)};
      reg-names = "padctl", "ao"; interrupts = ${spi(167)}; ${named('reset', 'bpmp', { padctl: 114 })}
      avdd-usb-supply = <&v3v3>; vclamp-usb-supply = <&v1v8>;
      pads {
        usb2 { ${named('clock', 'bpmp', { trk: 165 })} lanes { ${lane('hs0', 'usb2-0')} ${lane('hs1', 'usb2-1')} }; };
        usb3 { lanes { ${lane('ss0', 'usb3-0')} }; };
      };
      ports {
        usb2-0 { mode = "otg"; usb-role-switch; vbus-supply = <&v5>; port { role: endpoint { remote-endpoint = <&socket>; }; }; };
        usb2-1 { mode = "host"; vbus-supply = <&vbus>; };
        ss_port: usb3-0 { nvidia,usb2-companion = <1>; };
      };
    };
    xudc@3550000 {
      compatible = "nvidia,tegra234-xudc"; interrupts = ${spi(166)};
      reg = ${range(0x3550000, 0x8000)}, ${range(0x3558000, 0x8000)} ${byRelease(`, ${range(0x3520000, 0x20000)}`)};
      reg-names = "base", "fpci" ${byRelease(', "padctl"')};
      ${named('clock', 'bpmp', { dev: 265, ss: superSpeed, ss_src: 275, fs_src: 272 })}
      ${named('power-domain', 'bpmp', { dev: 11, ss: 10, ...(release === 35 && { host: 12 }) })}
      nvidia,xusb-padctl = <&padctl>; phys = <&hs0>; phy-names = "usb2-0"; avdd-usb-supply = <&v3v3>;
    };
    xhci: xhci@3610000 {
      compatible = ${byRelease('"nvidia,tegra234-xhci",')} "nvidia,tegra234-xusb";
      reg = ${range(0x3610000, 0x40000)}, ${range(0x3600000, 0x10000)}, ${range(0x3650000, 0x10000)};
      interrupts-extended = <&gic 0 163 4>, <&gic 0 164 4>, <&pmc 76 4>;
      ${named('clock', 'bpmp', { xusb_hs_src: byRelease(266, 14), xusb_host: 267, xusb_falcon_src: 269, xusb_fs_src: 272, xusb_ss_src: 275, xusb_ss: superSpeed, pll_u_480m: 103, clk_m: 14, pll_e: 100 })}
      ${named('power-domain', 'bpmp', { xusb_host: 12, xusb_ss: 10 })}
      nvidia,xusb-padctl = <&padctl>; phys = <&hs0>, <&hs1>, <&ss0>; phy-names = "usb2-0", "usb2-1", "usb3-0";
    };
    ${p2u(4)} ${p2u(5)}
    slot: pcie@14160000 {
      compatible = "nvidia,tegra234-pcie" ${byRelease(', "snps,dw-pcie"')}; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
      reg = ${range(0x14160000, 0x20000)}, ${[0x36000000, 0x36040000, 0x36080000].map((at) => range(at, 0x40000))};
      reg-names = "appl", "config", "atu_dma", "dbi";
      ranges = <0x82000000 0 0x40000000 0x24 0x28000000 0 0x8000000>, <0xc3000000 0x21 0x40000000 0x21 0x40000000 2 0>;
      interrupts = ${spi(51, 52)}; interrupt-names = "intr", "msi";
      #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 0>; interrupt-map = <0 0 0 0 &gic 0 51 4>;
      ${named('clock', 'bpmp', { core: 224 })} ${named('reset', 'bpmp', { apb: 125, core: 120 })} power-domains = <&bpmp 8>;
      nvidia,bpmp = <&bpmp 4>; nvidia,aspm-cmrt-us = <60>; num-lanes = <2>; vddio-pex-ctl-supply = <&v1v8>;
      phys = <&p2u4>, <&p2u5>; phy-names = "p2u-0", "p2u-1"; vpcie3v3-supply = <&v3v3>;
      ${byRelease(`nvidia,controller-id = <&bpmp 4>; nvidia,aspm-cmrt = <60>; nvidia,max-speed = <3>; msi-parent = <&v2m 19>;
        interconnects = <&mc 1>, <&mc 2>; interconnect-names = "dma-mem", "dma-mem";`)}
    };
    coprocessor@2000000 { compatible = "nvidia,tegra234-coprocessor"; reg = ${range(0x2000000, 0x800000)}; };
    ${camera('wide', 62)} ${camera('narrow', 62)}`;

  return `/ {
    compatible = "acme,carrier", "nvidia,tegra234"; ${ROOT} ${byRelease('nvidia,dtsfilename = "carrier.dts";')}
    bpmp: bpmp {
      compatible = "nvidia,tegra234-bpmp", "nvidia,tegra186-bpmp"; mboxes = <&doorbell 0 19>; shmem = <&tx &rx>;
      #clock-cells = <1>; #reset-cells = <1>; #power-domain-cells = <1>;
    };
    fixed-regulators {
      ${RAILS} ${rail('v5', 0, 5)} ${rail('v3v3', 1, 3.3)} ${rail('v1v8', 2, 1.8)}
      ${rail('vbus', 3, 5, 'gpio = <&expander 2 0>; enable-active-high;')}
    };
    ${byRelease(
      `${blocks}
      mc: mc { compatible = "nvidia,tegra-t23x-mc"; reg = ${range(0x2c10000, 0x10000)}; #interconnect-cells = <1>; };
      iommu@12000000 { compatible = "arm,mmu-500", "nvidia,tegra194-smmu"; reg = ${range(0x12000000, 0x1000000)}; #iommu-cells = <1>; };
      interrupt-controller { status = "disabled"; };
      pmc@c370000 { nvidia,invert-interrupt; };`,
      `nvpmodel { compatible = "nvidia,nvpmodel"; };
      bus@0 {
        ${bus(2)} ranges; ${blocks}
        xusb_padctl@3520000 { prod-settings { #prod-cells = <4>; }; };
        gpio@6000d000 { camera-off { gpio-hog; output-low; gpios = <62 0>; }; };
      };`,
    )}
  };`;
}

const PORTS_32 = `ports {
  otg_port: usb2-0 { mode = "otg"; }; hs_port: usb2-1 { mode = "host"; }; usb2-2 { status = "disabled"; };
  ss_port: usb3-0 { nvidia,usb2-companion = <1>; };
};`;
const usb2Pad = (clocks, id) =>
  `usb2 { ${named('clock', clocks, { trk: id })} lanes { ${lane('hs0', 'usb2-0')} ${lane('hs1', 'usb2-1')} }; };`;
const PHYS_32 = `nvidia,xusb-padctl = <&padctl>; phys = <&hs0>, <&hs1>, <&ss0>; phy-names = "usb2-0", "usb2-1", "usb3-0";
  extcon-cables = <&extcon 1>; extcon-cable-names = "id";`;
const EXTCON = 'extcon: extcon { compatible = "extcon-gpio-states"; #extcon-cells = <1>; };';
const HOST_CLOCKS = 'xusb_host xusb_falcon_src xusb_ss xusb_ss_src xusb_hs_src xusb_fs_src pll_u_480m clk_m pll_e';
const hostClocks = (provider, ids, names = HOST_CLOCKS) =>
  named('clock', provider, Object.fromEntries(names.split(' ').map((name, index) => [name, ids[index]])));
const partitions = (chip, ids) => `partitions: power-domain {
  compatible = "tegra-power-domains";
  ${Object.entries(ids)
    .map(
      ([name, id]) =>
        `${name}_pd: ${name}-pd { compatible = "nvidia,${chip}-${name}-pd"; #power-domain-cells = <0>; partition-id = <${id}>; };`,
    )
    .join(' ')}
};`;
const xudc32 = (chip, address, line, clocks, more = '') => `xudc: xudc@${address.toString(16)} {
  compatible = "nvidia,${chip}-xudc"; reg = ${range(address, 0x8000)}, ${range(address + 0x8000, 0x1000)} ${more};
  interrupts = ${spi(line)}; clocks = ${clocks}; nvidia,xusb-padctl = <&padctl>; phys = <&hs0>; phy-names = "usb2";
  extcon-cables = <&extcon 0>; extcon-cable-names = "vbus";
};`;
const intx = (line) => `interrupts = ${spi(line, line + 1)}; interrupt-names = "intr", "msi";
  device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
  #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 0>; interrupt-map = <0 0 0 0 &gic 0 ${line} 4>;`;
const rootPort = (label, number, address, width, more = '') => `${label}: pci@${number},0 {
  device_type = "pci"; reg = <${number << 11} 0 0 0 0>; assigned-addresses = <${0x82000000 + (number << 11)} 0 ${address} 0 0x1000>;
  #address-cells = <3>; #size-cells = <2>; ranges; nvidia,num-lanes = <${width}>; ${more}
};`;
const identity = (address, size) => `<0x82000000 0 ${address} 0 ${address} 0 ${size}>`;
const withBpmp = (chip, sram, rest) => `/ {
  compatible = "acme,carrier", "nvidia,${chip}"; ${ROOT}
  gic: interrupt-controller@3881000 {
    compatible = "arm,cortex-a15-gic"; reg = ${range(0x3881000, 0x1000)}, ${range(0x3882000, 0x2000)};
    interrupt-controller; #interrupt-cells = <3>;
  };
  wake: pm-irq { compatible = "nvidia,${chip}-pm-irq"; interrupt-controller; #interrupt-cells = <3>; };
  bpmp: bpmp {
    compatible = "nvidia,tegra186-bpmp"; #power-domain-cells = <1>;
    reg = ${range(0xd000000, 0x800000)}, ${range(sram, 0x1000)}, ${range(sram + 0x1000, 0x1000)};
  };
  expander: gpio@20 { compatible = "acme,expander"; gpio-controller; #gpio-cells = <2>; };
  fixed-regulators { ${RAILS} ${rail('v1v8', 0, 1.8)} };
  ${EXTCON} ${rest}
};`;
const padRanges = `reg = ${range(0x3520000, 0x1000)}, ${range(0x3540000, 0x1000)}; reg-names = "padctl", "ao";`;
const padctl32 = (family, resets, reset, trk) => `padctl: xusb_padctl@3520000 {
  compatible = "nvidia,${family}-xusb-padctl"; ${padRanges} resets = <&${resets} ${reset}>; vclamp_usb-supply = <&v1v8>;
  pads { ${usb2Pad('clocks', trk)} usb3 { lanes { ${lane('ss0', 'usb3-0')} }; }; }; ${PORTS_32}
};`;
const p2u32 = (label, address) =>
  `${label}: p2u@${address.toString(16)} { compatible = "nvidia,phy-p2u"; reg = ${range(address, 0x10000)}; reg-names = "base"; #phy-cells = <0>; };`;

/** L4T 32 on Xavier, whose clocks and resets have nodes of their own. */
export const xavier32 = withBpmp(
  'tegra194',
  0x4004e000,
  `
  clocks: clock@0 { compatible = "nvidia,tegra-bpmp-clks"; #clock-cells = <1>; };
  resets: reset@0 { compatible = "nvidia,bpmp-resets"; #reset-cells = <1>; };
  ${partitions('tegra194', { disa: 2, xusba: 14, xusbb: 15, xusbc: 16 })}
  ${padctl32('tegra19x', 'resets', 114, 165)}
  xhci: xhci@3610000 {
    compatible = "nvidia,tegra194-xhci"; reg = ${range(0x3610000, 0x40000)}, ${range(0x3600000, 0x10000)}; ${PHYS_32}
    interrupt-parent = <&wake>; interrupts = ${spi(163, 164, 167)};
    ${hostClocks('clocks', [267, 269, 277, 275, 266, 272, 103, 14, 100])}
  };
  ${xudc32(
    'tegra194',
    0x3550000,
    166,
    [265, 277, 275, 272].map((id) => `<&clocks ${id}>`),
  )}
  ${p2u32('far_p2u', 0x3eb0000)} ${p2u32('p2u', 0x3f40000)}
  slot: pcie@14160000 {
    compatible = "nvidia,tegra194-pcie", "snps,dw-pcie"; ${intx(51)} power-domains = <&bpmp 18>;
    reg = ${range(0x14160000, 0x20000)}, ${range(0x36000000, 0x40000)}, ${range(0x36040000, 0x40000)};
    reg-names = "appl", "config", "atu_dma";
    ranges = <0x82000000 0 0x40000000 0x17 0x40000000 0 0x8000000>, <0xc3000000 0x14 0 0x14 0 2 0>;
    ${named('clock', 'clocks', { core_clk: 224 })} ${named('reset', 'resets', { core_apb_rst: 125, core_rst: 120 })}
    nvidia,controller-id = <&bpmp 4>; nvidia,max-speed = <3>; nvidia,disable-clock-request; num-lanes = <1>;
    phys = <&p2u>; phy-names = "pcie-p2u-0"; vddio-pex-ctl-supply = <&v1v8>;
  };`,
);

const tx2 = (usb, pcie) =>
  withBpmp(
    'tegra186',
    0x3004e000,
    `
  clocks: clock@5000000 { compatible = "nvidia,tegra18x-car"; #clock-cells = <1>; #reset-cells = <1>; };
  ${partitions('tegra186', { pcie: 9, xusba: 13, xusbb: 14, xusbc: 15 })}
  mailbox: mailbox@3538000 {
    compatible = "nvidia,tegra186-xusb-mbox"; reg = ${range(0x3538000, 0x1000)}; interrupts = ${spi(164)}; #mbox-cells = <0>;
  };
  pins: pinctrl@3520000 {
    compatible = "nvidia,tegra186-xusb-padctl"; ${padRanges} resets = <&clocks 55>; #phy-cells = <1>;
    ${named('clock', 'clocks', { usb2_trk: 135 })} pinctrl-names = "default"; pinctrl-0 = <&groups>;
    groups: pinmux {
      hs_group: socket-hs { nvidia,lanes = "otg-1"; nvidia,function = "xusb"; nvidia,port-cap = <1>; };
      socket-ss { nvidia,lanes = "usb3-0"; nvidia,port-cap = <1>; };
    };
  };
  xhci: xhci@3530000 {
    compatible = "nvidia,tegra186-xhci"; reg = ${range(0x3530000, 0x8000)}, ${range(0x3538000, 0x1000)};
    interrupt-parent = <&wake>; ${usb}
  };
  bridge: pcie-controller@10003000 {
    compatible = "nvidia,tegra186-pcie"; ${intx(72)} ${pcie}
    reg = ${range(0x10003000, 0x800)}, ${range(0x10003800, 0x800)}, ${range(0x40000000, 0x1000)}; reg-names = "pads", "afi", "cs";
    ranges = ${identity(0x10000000, 0x1000)}, ${identity(0x40100000, 0x7f00000)}, <0xc2000000 0 0x48000000 0 0x48000000 0 0x38000000>;
    ${rootPort('root_port', 1, 0x10000000, 4)} ${rootPort('off1', 2, 0x10001000, 0, 'status = "disabled";')}
    ${rootPort('off2', 3, 0x10004000, 1, 'status = "disabled";')}
    prod-settings { #prod-cells = <3>; };
  };`,
  );
const TX2_CLOCKS = [113, 244, 114, 242, 609, 245, 533, 609, 512];

/** L4T 32 on TX2, which keeps the USB nodes of L4T 28 beside its own. */
export const tx2_32 = `${tx2(
  `interrupts = ${spi(163, 164, 167)}; ${hostClocks('clocks', TX2_CLOCKS)} ${PHYS_32}`,
  `power-domains = <&bpmp 9>; ${named('clock', 'clocks', { afi: 4, pex: 3, pll_e: 512 })} ${named('reset', 'clocks', { afi: 1, pex: 29, pcie_x: 30 })}`,
)}
/ { ${padctl32('tegra18x', 'clocks', 55, 135)} ${xudc32(
  'tegra186',
  0x3550000,
  166,
  [243, 114, 242, 245].map((id) => `<&clocks ${id}>`),
)} };`;

/** L4T 28 on TX2, whose pad controller is a pin controller. */
export const tx2_28 = tx2(
  `interrupts = ${spi(163, 167)}; mboxes = <&mailbox>; phys = <&pins 17>, <&pins 0>; phy-names = "utmi-1", "usb3-0";
   ${hostClocks('clocks', TX2_CLOCKS.with(4, 636), 'host falcon_src ss ss_src hs_src fs_src pll_u_480M clk_m pll_e')}`,
  `power-domains = <&pcie_pd>; ${named('clock', 'clocks', { afi: 4, pcie: 3 })} ${named('reset', 'clocks', { afi: 1, pcie: 29, pciex: 30 })}`,
);

/** L4T 32 on Tegra210, with edits for the bootloader to choose from. */
export const nano32 = `/ {
  compatible = "acme,carrier", "nvidia,tegra210"; ${ROOT} nvidia,boardids = "1";
  gic: interrupt-controller {
    compatible = "arm,cortex-a15-gic"; reg = ${range(0x50041000, 0x1000)}, ${range(0x50042000, 0x100)};
    interrupt-controller; #interrupt-cells = <3>;
  };
  car: clock { compatible = "nvidia,tegra210-car"; reg = ${range(0x60006000, 0x1000)}; #clock-cells = <1>; #reset-cells = <1>; };
  gpio: gpio@6000d000 {
    compatible = "nvidia,tegra210-gpio"; reg = ${range(0x6000d000, 0x1000)}; ${GPIO}
    camera-off { gpio-hog; output-low; gpios = <151 0>; };
    audio: audio-pins { gpio-hog; function; gpios = <76 0>; };
  };
  expander: gpio@20 { compatible = "acme,expander"; gpio-controller; #gpio-cells = <2>; status = "disabled"; };
  amplifier { compatible = "acme,amplifier"; enable-gpios = <&expander 1 0>; };
  ${camera('wide', 151)}
  pwm: pwm@7000a000 {
    compatible = "nvidia,tegra124-pwm", "nvidia,tegra20-pwm"; reg = ${range(0x7000a000, 0x100)}; #pwm-cells = <2>;
    ${named('clock', 'car', { pwm: 17, parent: 243 })} ${named('reset', 'car', { pwm: 17 })}
  };
  fan: pwm-fan { compatible = "pwm-fan"; pwms = <&pwm 3 45334>; };
  dsp { compatible = "nvidia,tegra210-adsp"; reg = ${range(0x702ef000, 0x1000)}, ${range(0x1000000, 0x6f000000)}; clocks = <&car 512>; };
  dc@54200000 { compatible = "nvidia,tegra210-dc"; reg = ${range(0x54200000, 0x40000)}; nvidia,dc-ctrlnum = <0>; iommus = <&smmu 2>; };
  smmu: iommu { compatible = "nvidia,tegra210-smmu"; #iommu-cells = <1>; };
  output { compatible = "nvidia,tegra210-sor1"; nvidia,hpd-gpio = <&gpio 225 1>; };
  monitor { compatible = "acme,monitor"; nvidia,hpd-gpio = <&gpio 225 1>; };
  regulators { ${RAILS} ${rail('vbus', 0, 5, 'gpio = <&gpio 6 0>;')} };
  pmc@7000e400 { compatible = "nvidia,tegra210-pmc"; reg = ${range(0x7000e400, 0x400)}; };
  ${EXTCON} ${partitions('tegra210', { pcie: 3, xusba: 20, xusbb: 21, xusbc: 22 })}
  padctl: xusb_padctl@7009f000 {
    compatible = "nvidia,tegra210-xusb-padctl"; reg = ${range(0x7009f000, 0x1000)}; resets = <&car 142>;
    pads {
      ${usb2Pad('car', 210)}
      pcie {
        ${named('clock', 'car', { pll: 263 })} ${named('reset', 'car', { phy: 205 })}
        lanes { ${lane('x1', 'pcie-0', 'pcie-x1')} ${lane('ss2', 'pcie-3')} ${lane('ss0', 'pcie-6')} };
      };
    };
    ${PORTS_32.replace('"otg";', '"otg"; nvidia,usb3-port-fake = <3>;')}
  };
  xhci: xusb@70090000 {
    compatible = "nvidia,tegra210-xhci"; interrupts = ${spi(39, 40, 49)}; ${PHYS_32}
    reg = ${range(0x70090000, 0x8000)}, ${range(0x70098000, 0x1000)}, ${range(0x70099000, 0x1000)};
    ${hostClocks('car', [89, 285, 156, 287, 290, 286, 255, 233, 263])}
  };
  ${xudc32(
    'tegra210',
    0x700d0000,
    44,
    [289, 156, 318, 290, 286].map((id) => `<&car ${id}>`),
    `, ${range(0x700d9000, 0x1000)}`,
  )}
  bridge: pcie@1003000 {
    compatible = "nvidia,tegra210-pcie", "nvidia,tegra124-pcie"; ${intx(98)} power-domains = <&pcie_pd>;
    reg = ${range(0x1003000, 0x800)}, ${range(0x1003800, 0x800)}, ${range(0x11fff000, 0x1000)}; reg-names = "pads", "afi", "cs";
    ranges = ${identity(0x1001000, 0x1000)}, ${identity(0x13000000, 0xd000000)}, <0xc2000000 0 0x20000000 0 0x20000000 0 0x20000000>;
    ${named('clock', 'car', { pex: 70, afi: 72, pll_e: 263, cml: 300 })} ${named('reset', 'car', { pex: 70, afi: 72, pcie_x: 74 })}
    ${rootPort('off1', 1, 0x1000000, 4, 'status = "disabled";')}
    ${rootPort('root_port', 2, 0x1001000, 1, 'phys = <&x1>; phy-names = "pcie-0";')}
  };
  plugin-manager {
    fragment@0 {
      ids = ">=1000-0000-200";
      override@0 { target = <&expander>; _overlay_ { status = "okay"; }; };
      override@1 { target = <&audio>; _overlay_ { gpios = <8 0>, <9 0>; }; };
      override@2 { target = <&fan>; _overlay_ { pwms = <&pwm 3 40000>; }; };
      override@4 { target = <&hs_port>; _overlay_ { vbus-supply = <&vbus>; }; };
      override@3 { target = <&vbus>; _overlay_ { compatible = "regulator-fixed"; regulator-name = "hub"; gpio = <&gpio 6 0>; }; };
    };
  };
};`;

export const { reportOn } = bootingWith(tegra, jetsonLinux, parts);
