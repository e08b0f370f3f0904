const DEVICES = 120;
const HEADERS = 12;
const MACROS_PER_HEADER = 100;
const FIRST_ADDRESS = 0x2000_0000;
const FIRST_LINE = 500;

const each = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join('\n');

const port = (n: number, side: number) => `
			port@${side} {
				reg = <${side}>;
				end_${n}_${side}: endpoint {
					remote-endpoint = <&end_${n ^ 1}_${side}>;
				};
			};`;

function device(n: number): string {
  const address = (FIRST_ADDRESS + n * 0x1_0000).toString(16);
  return `
	/* Block ${n} */
	block_${n}: block@${address} {
		compatible = "example,block-${n % 30}", "example,block";
		reg = <0x0 0x${address} 0x0 0x10000>;
		${n % 4 === 0 ? `example,peer = <&{/soc/block@${address}}>;` : ''}
		interrupts = <0 ${FIRST_LINE + n} LEVEL_HIGH>;
		clocks = <&bpmp CLOCK_${n}>, <&oscillator>;
		clock-names = "core", "reference";
		resets = <&bpmp (RESET_BASE + ${n % 20})>;
		reset-names = "core";
		${n % 8 === 0 ? `iommus = <&smmu ${0x30 + n / 8}>; interconnects = <&mc ${200 + n / 8}>; dma-coherent;` : ''}
		example,setting-${n % 60} = /bits/ 16 <${n} (1 << 4)>;
		status = "${n % 8 < 6 ? 'okay' : 'disabled'}";

		ports {
			#address-cells = <1>;
			#size-cells = <0>;
			${port(n, 0)}
			${port(n, 1)}
		};
	};`;
}

/** Real headers have guards, and names with accents. */
const header = (index: number) => `/* Header ${index}: é */
#ifndef HEADER_${index}
#define HEADER_${index}
${each(MACROS_PER_HEADER, (n) => `/** Number ${n} */\n#define UNUSED_${index}_${n}\t${n}U`)}
#endif
`;

const lane = (n: number) => `LANE(p2u_${n}, ${(0x3e0_0000 + n * 0x1_0000).toString(16)});`;

/** The Tegra234's one-lane controllers, C1 to C3. */
function rootPort(id: number): string {
  const appl = (0x140e_0000 + id * 0x2_0000).toString(16);
  const low = (offset: number) => 0x2e00_0000 + id * 0x200_0000 + offset;
  const high = 0x20_4000_0000 + id * 0x4000_0000;
  const inHigh = (offset: number) => `${Math.floor((high + offset) / 2 ** 32)} ${(high + offset) % 2 ** 32}`;
  return `
	pcie@${appl} {
		compatible = "nvidia,tegra234-pcie";
		status = "${id === 2 ? 'disabled' : 'okay'}";
		device_type = "pci";
		#address-cells = <3>;
		#size-cells = <2>;
		reg = <0 0x${appl} 0 0x20000>${each(3, (n) => `, <0 ${low(n * 0x4_0000)} 0 0x40000>`)};
		reg-names = "appl", "config", "atu_dma", "dbi";
		ranges = <0x81000000 0 0 0 ${low(0x10_0000)} 0 0x10000>,
			 <0x82000000 0 0x40000000 ${inHigh(0x2800_0000)} 0 0x8000000>,
			 <0xc3000000 ${inHigh(0)} ${inHigh(0)} 0 0x28000000>;
		interrupts = SPI(${43 + 2 * id}), SPI(${44 + 2 * id});
		interrupt-names = "intr", "msi";
		#interrupt-cells = <1>;
		interrupt-map-mask = <0 0 0 0>;
		interrupt-map = <0 0 0 0 &gic>, SPI(${43 + 2 * id});
		clocks = <&bpmp ${220 + id}>;
		clock-names = "core";
		resets = <&bpmp ${121 + id}>, <&bpmp ${116 + id}>;
		reset-names = "apb", "core";
		power-domains = <&bpmp 9>;
		nvidia,bpmp = <&bpmp ${id}>;
		nvidia,aspm-cmrt-us = <60>;
		linux,pci-domain = <${id}>;
		num-lanes = <1>;
		phys = <&p2u_${id}>;
		phy-names = "p2u-0";
		vddio-pex-ctl-supply = <&vdd_1v8>;
		iommu-map = <0 &smmu ${4 + id} 0x1000>;
		iommu-map-mask = <0>;
		dma-coherent;
	};`;
}

/**
 * A tree with the size and the make-up of a real Jetson's: the demo carrier with USB, PCIe and an SMMU, and many
 * blocks that are only assumed. The demo boards' folder must be an include path.
 */
const board = `#include "carrier.dts"
#include "module/pcie.dtsi"

${each(HEADERS, (n) => `#include "header-${n}.h"`)}
#define LEVEL_HIGH 4
#define RESET_BASE 40
${each(DEVICES, (n) => `#define CLOCK_${n}\t${1 + (n % 90)}U`)}

/ {
	example,masks = /bits/ 64 <(~0) (1 << 40) (8 / 2)>;
	aliases { block0 = &block_0; block1 = &{/soc/block@${FIRST_ADDRESS.toString(16)}}; };
	pins: pins { compatible = "example,pins"; pinctrl-names = "default"; pinctrl-0 = <&state>; state: state { }; };
	domains: domains { compatible = "example,domains"; #power-domain-cells = <1>; #reset-cells = <1>; };
	keys { compatible = "example,keys"; interrupts-extended = <&gpio PIN(G, 0) 1>; power-domains = <&bpmp 2>; };
	oscillator: oscillator { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <32768>; };
};

&soc {
	smmu: iommu@8000000 {
		compatible = "nvidia,tegra234-smmu", "nvidia,smmu-500";
		reg = <0 0x8000000 0 0x1000000>, <0 0x7000000 0 0x1000000>;
		interrupts = SPI(238), SPI(242)${', SPI(238)'.repeat(128)};
		#global-interrupts = <2>;
		#iommu-cells = <1>;
		stream-match-mask = <0x7f80>;
		nvidia,memory-controller = <&mc>;
	};

	mc: memory-controller@2c00000 {
		compatible = "nvidia,tegra234-mc";
		reg = <0 0x2c00000 0 0x10000>;
		interrupts = SPI(223);
		#interconnect-cells = <1>;
	};
${each(DEVICES, device)}
${[0, 1, 2, 3, 6, 7, 11, 12, 13, 14, 15, 16].map(lane).join('\n')}
${each(3, (n) => rootPort(n + 1))}
};

&bpmp { iommus = <&smmu 0x10>; };
&usb_host { iommus = <&smmu 0x0e>; interconnects = <&mc 74>, <&mc 75>; dma-coherent; };
&usb_device { iommus = <&smmu 0x0f>; dma-coherent; };

&usb3_lane2 { status = "okay"; };
&usb3_port2 { status = "okay"; nvidia,usb2-companion = <3>; };
&usb2_lane3 { status = "okay"; };
&usb2_port3 { status = "okay"; mode = "host"; vbus-supply = <&vdd_5v>; };
&usb_host {
	phys = <&usb2_lane1>, <&usb2_lane2>, <&usb2_lane3>, <&usb3_lane0>, <&usb3_lane2>;
	phy-names = "usb2-1", "usb2-2", "usb2-3", "usb3-0", "usb3-2";
};

&pcie_c4 {
	status = "okay";
	phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
	phy-names = "p2u-0", "p2u-1";
	vddio-pex-ctl-supply = <&vdd_1v8>;
};
`;

/** By file name. */
export const largeBoard: Record<string, string> = {
  'large.dts': board,
  ...Object.fromEntries(Array.from({ length: HEADERS }, (_, n) => [`header-${n}.h`, header(n)])),
};
