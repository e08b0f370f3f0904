const DEVICES = 120;
const UNUSED_MACROS = 1200;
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

/**
 * A tree with the size and the make-up of a real Jetson's: the demo carrier with USB, PCIe and an SMMU, and many
 * blocks that are only assumed. The demo boards' folder must be an include path.
 */
export const largeBoard = `#include "carrier.dts"
#include "module/pcie.dtsi"

/* Real headers have guards, and names with accents: é. */
#ifndef LARGE
#define LARGE
#define LEVEL_HIGH 4
#define RESET_BASE 40
${each(DEVICES, (n) => `#define CLOCK_${n}\t${1 + (n % 90)}U`)}
${each(UNUSED_MACROS, (n) => `/** Number ${n} */\n#define UNUSED_${n}\t${n}U`)}
#endif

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
};

&bpmp { iommus = <&smmu 0x10>; };
&usb_host { iommus = <&smmu 0x0e>; interconnects = <&mc 74>, <&mc 75>; dma-coherent; };
&usb_device { iommus = <&smmu 0x0f>; dma-coherent; };

&pcie_c4 {
	status = "okay";
	phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
	phy-names = "p2u-0", "p2u-1";
	vddio-pex-ctl-supply = <&vdd_1v8>;
};
`;
