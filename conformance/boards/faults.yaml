# Real bring-up mistakes, each made again on a stock Linux 6.12 board. They are model-labelled from the kernel's
# source, and none was booted on hardware. `edit` is appended to the board; `finding` is the one new error or warning;
# `up` or `down` names a device and its fate in Linux. With `wiring`, the tree is consistent in itself.

- name: tk1-otg-without-role-switch
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/padctl@7009f000/ports/usb2-0} {
      mode = "otg";
    };
  finding: { id: xusb-role-switch-missing, node: /padctl@7009f000/ports/usb2-0 }
  down: /usb@70090000

- name: tx2-vbus-expander-disabled
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &vdd_usb1 {
      gpio = <&exp1 0 GPIO_ACTIVE_HIGH>;
    };
    &exp1 {
      status = "disabled";
    };
  finding: { id: supplier-disabled, node: /i2c@3160000/gpio@74 }
  down: /usb@3530000

- name: orin-nano-companion-disabled
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      status = "disabled";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>; phy-names = "usb2-0", "usb2-2", "usb3-0", "usb3-1";
    };
  finding: { id: xusb-companion-disabled, node: /bus@0/padctl@3520000/ports/usb2-1 }
  down: /bus@0/usb@3610000

- name: orin-port-on-lane-off
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      status = "disabled";
    };
  finding: { id: xusb-port-without-lane, node: /bus@0/padctl@3520000/pads/usb3/lanes/usb3-2 }
  down: /bus@0/usb@3610000

- name: orin-nano-lane-missing-from-host-phys
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      status = "okay";
    };
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      status = "okay";
      nvidia,usb2-companion = <2>;
    };
  finding: { id: xusb-lane-not-in-phys, node: /bus@0/padctl@3520000/ports/usb3-2 }
  up: /bus@0/usb@3610000

- name: nano-xusb-mailbox-irq
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/usb@70090000} {
      interrupts = <GIC_SPI 39 IRQ_TYPE_LEVEL_HIGH>, <GIC_SPI 49 IRQ_TYPE_LEVEL_HIGH>;
    };
  finding: { id: wrong-interrupt, node: /usb@70090000 }
  down: /usb@70090000

- name: tx2-vbus-supply-on-controller
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-1} {
      /delete-property/ vbus-supply;
    };
    &{/usb@3530000} {
      vbus-supply = <&vdd_usb1>;
    };
  finding: { id: xusb-vbus-misplaced, node: /usb@3530000 }

- name: harmony-override-at-wrong-unit-address
  board: arch/arm/boot/dts/nvidia/tegra20-harmony.dts
  edit: |
    &phy2 {
      status = "disabled";
      /delete-property/ nvidia,phy-reset-gpio;
    };
    / {
      usb-phy@c5004400 {
        status = "okay";
        nvidia,phy-reset-gpio = <&gpio TEGRA_GPIO(V, 1) GPIO_ACTIVE_LOW>;
      };
    };
  finding: { id: stray-override, node: /usb-phy@c5004400 }
  down: /usb@c5004000

- name: orin-c3-window-inside-c4
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14140000} {
      status = "okay";
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
      phys = <&p2u_hsio_2>;
      phy-names = "p2u-0";
      ranges = <0x43000000 0x21 0x00000000 0x21 0x00000000 0x0 0x28000000>,
         <0x02000000 0x0 0x40000000 0x21 0xe8000000 0x0 0x08000000>,
         <0x01000000 0x0 0x34100000 0x0 0x34100000 0x0 0x00100000>;
    };
  finding: { id: range-conflict, node: /bus@0/pcie@14140000 }

- name: xavier-generic-dw-pcie-compatible
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@14100000} {
      compatible = "nvidia,tegra194-pcie", "snps,dw-pcie";
    };
  finding: { id: pcie-generic-compatible, node: /bus@0/pcie@14100000 }

- name: xavier-pcie-no-iommu-map
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      /delete-property/ iommu-map;
      /delete-property/ iommu-map-mask;
      /delete-property/ dma-coherent;
    };
  finding: { id: iommu-stream-missing, node: /bus@0/pcie@141a0000 }
  up: /bus@0/pcie@141a0000

- name: orin-nano-p2u-names-by-lane-number
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      phy-names = "p2u-4", "p2u-5", "p2u-6", "p2u-7";
    };
  finding: { id: pcie-phy-names, node: /bus@0/pcie@14160000 }
  down: /bus@0/pcie@14160000

- name: harmony-hog-on-reset-line
  board: arch/arm/boot/dts/nvidia/tegra20-harmony.dts
  edit: |
    &gpio {
      ulpi-reset-hog {
        gpio-hog;
        gpios = <TEGRA_GPIO(V, 1) GPIO_ACTIVE_HIGH>;
        output-high;
      };
    };
  finding: { id: gpio-conflict, node: /gpio@6000d000/ulpi-reset-hog }
  down: /usb-phy@c5004000

- name: tk1-pmic-irq-level-low
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &pmic {
      interrupts = <GIC_SPI 86 IRQ_TYPE_LEVEL_LOW>;
    };
  finding: { id: interrupt-trigger-unsupported, node: /i2c@7000d000/pmic@40 }
  down: /i2c@7000d000/pmic@40

- name: nano-gpu-pwm-period-too-short
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &vdd_gpu {
      pwms = <&pwm 1 4880>;
    };
  finding: { id: pwm-refused, node: /regulator-vdd-gpu }

- name: origen-hsotg-phy-index-out-of-range
  board: arch/arm/boot/dts/samsung/exynos4210-origen.dts
  edit: |
    &hsotg {
      phys = <&exynos_usbphy 4>;
    };
  finding: { id: bad-specifier, node: /soc/usb@12480000 }

- name: tx2-vbus-via-absent-expander
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &vdd_usb1 {
      gpio = <&exp1 0 GPIO_ACTIVE_HIGH>;
    };
  wiring: |
    version: 1
    absent: [exp1]
  finding: { id: wiring-part-absent, node: /regulator-vdd-usb1 }

- name: orin-companion-not-as-wired
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      nvidia,usb2-companion = <2>;
    };
  wiring: |
    version: 1
    usb:
      - ports: [usb2-3, usb3-2]
  finding: { id: wiring-wrong-companion, node: /bus@0/padctl@3520000/ports/usb3-2 }

- name: orin-slot-3v3-wrong-gpio
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &vdd_3v3_pcie {
      gpio = <&gpio TEGRA234_MAIN_GPIO(Z, 2) GPIO_ACTIVE_HIGH>;
    };
  wiring: |
    version: 1
    pcie:
      - port: pcie@141a0000
        power: [{ gpio: gpio, line: PH.04, active: high }, { rail: vdd_12v_pcie }]
  finding: { id: wiring-enable-line, node: /regulator-vdd-3v3-pcie }

- name: trimslice-vbus-enable-polarity
  board: arch/arm/boot/dts/nvidia/tegra20-trimslice.dts
  edit: |
    &vbus_reg {
      /delete-property/ enable-active-high;
    };
  wiring: |
    version: 1
    rails:
      vbus_reg: { gpio: gpio, line: PV.02, active: high }
  finding: { id: wiring-enable-polarity, node: /regulator-vbus }

- name: orin-ep-and-rp-both-on
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
    };
  finding: { id: range-conflict, node: /bus@0/pcie-ep@141a0000 }

- name: orin-p2u-shared
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@14100000} {
      phys = <&p2u_hsio_4>;
    };
  finding: { id: pcie-lane-shared, node: /bus@0/pcie@14100000 }

- name: xavier-draft-controller-id
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@14180000} {
      nvidia,bpmp = <&bpmp>;
      nvidia,controller-id = <0>;
    };
  finding: { id: pcie-property-missing, node: /bus@0/pcie@14180000 }
  down: /bus@0/pcie@14180000

- name: orin-nano-fewer-phys-than-names
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
    };
  finding: { id: resource-not-listed, node: /bus@0/pcie@14160000 }
  down: /bus@0/pcie@14160000

- name: orin-pcie-wrong-smmu
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      iommu-map = <0x0 &smmu_niso1 TEGRA234_SID_PCIE4 0x1000>;
    };
  finding: { id: iommu-wrong-smmu, node: /bus@0/pcie@14160000 }

- name: orin-xusb-no-dma-coherent
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/usb@3610000} {
      /delete-property/ dma-coherent;
    };
  finding: { id: dma-coherence, node: /bus@0/usb@3610000 }
  up: /bus@0/usb@3610000

- name: nano-pcie-lane-usb
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/padctl@7009f000/pads/pcie/lanes/pcie-0} {
      nvidia,function = "usb3-ss";
    };
  finding: { id: pcie-tegra-lane-muxed-away, node: /padctl@7009f000/pads/pcie/lanes/pcie-0 }

- name: nano-pll-supply-on-pcie
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/padctl@7009f000} {
      /delete-property/ avdd-pll-uerefe-supply;
    };
    &{/pcie@1003000} { avdd-pll-uerefe-supply = <&vdd_pex_1v05>; };
  finding: { id: supply-misplaced, node: /pcie@1003000 }
  up: /padctl@7009f000

- name: nano-pwm-three-cells
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pwm@7000a000} {
      #pwm-cells = <3>;
    };
  finding: { id: provider-redefined, node: /pwm@7000a000 }
  down: /pwm-fan

- name: nano-sor-dpaux-off
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/host1x@50000000/dpaux@545c0000} {
      status = "disabled";
    };
  finding: { id: supplier-disabled, node: /host1x@50000000/dpaux@545c0000 }
  down: /host1x@50000000/sor@54540000

- name: tk1-dc-wrong-swgroup
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/host1x@50000000/dc@54200000} {
      iommus = <&mc TEGRA_SWGROUP_DCB>;
    };
  finding: { id: iommu-wrong-stream, node: /host1x@50000000/dc@54200000 }

- name: harmony-backlight-default
  board: arch/arm/boot/dts/nvidia/tegra20-harmony.dts
  edit: |
    &{/backlight} {
      default-brightness-level = <128>;
    };
  finding: { id: invalid-value, node: /backlight }
  up: /backlight

- name: dalmore-vbus-on-ehci
  board: arch/arm/boot/dts/nvidia/tegra114-dalmore.dts
  edit: |
    &{/usb-phy@7d008000} {
      /delete-property/ vbus-supply;
    };
    &{/usb@7d008000} { nvidia,vbus-gpio = <&gpio TEGRA_GPIO(K, 6) 0>; };
  finding: { id: supply-never-enabled, node: /usb-phy@7d008000 }

- name: gcw0-backlight-channel
  board: arch/mips/boot/dts/ingenic/gcw0.dts
  edit: |
    &{/backlight} {
      pwms = <&pwm 8 40000 0>;
    };
  finding: { id: bad-specifier, node: /backlight }
  down: /backlight

- name: rk-gpio-past-bank
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &{/vcc3v3-pcie-regulator} {
      gpio = <&gpio1 56 GPIO_ACTIVE_HIGH>;
    };
  finding: { id: bad-specifier, node: /vcc3v3-pcie-regulator }
  down: /pcie@f8000000

- name: rk-dr-mode-typo
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &{/usb@fe900000/usb@fe900000} {
      dr_mode = "device";
    };
  finding: { id: invalid-value, node: /usb@fe900000/usb@fe900000 }
  up: /usb@fe900000/usb@fe900000

- name: nano-powergate-lacks-clock
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pmc@7000e400/powergates/xusbc} {
      clocks = <&tegra_car TEGRA210_CLK_XUSB_SS>;
    };
  finding: { id: wrong-clock, node: /pmc@7000e400/powergates/xusbc }

- name: nano-powergate-wrong-reset
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pmc@7000e400/powergates/xusbc} {
      resets = <&tegra_car 95>;
    };
  finding: { id: wrong-reset, node: /pmc@7000e400/powergates/xusbc }

- name: nano-xusb-no-pd
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/usb@70090000} {
      /delete-property/ power-domains;
      /delete-property/ power-domain-names;
    };
  finding: { id: xusb-power-domains, node: /usb@70090000 }

- name: orin-p2u-no-compatible
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/phy@3e40000} {
      /delete-property/ compatible;
    };
  finding: { id: wrong-compatible, node: /bus@0/phy@3e40000 }
  down: /bus@0/pcie@14160000

- name: orin-p2u-vs-usb3
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@14180000} {
      status = "okay";
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
      phys = <&p2u_hsio_0>;
      phy-names = "p2u-0";
    };
  finding: { id: pcie-lane-shared, node: /bus@0/pcie@14180000 }

- name: orin-pcie-io-on-config
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      ranges = <0x43000000 0x21 0x40000000 0x21 0x40000000 0x2 0xe8000000>, <0x02000000 0x0 0x40000000 0x24 0x28000000 0x0 0x08000000>, <0x01000000 0x0 0x36000000 0x00 0x36000000 0x0 0x00100000>;
    };
  finding: { id: range-conflict, node: /bus@0/pcie@14160000 }

- name: xavier-pcie-no-coherent
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@14180000} {
      /delete-property/ dma-coherent;
    };
  finding: { id: dma-coherence, node: /bus@0/pcie@14180000 }
  up: /bus@0/pcie@14180000

- name: orin-nano-pcie-slot-supply-dropped
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@140a0000} {
      /delete-property/ vpcie3v3-supply;
    };
  finding: { id: supply-never-enabled, node: /bus@0/pcie@140a0000 }
  up: /bus@0/pcie@140a0000

- name: orin-nano-pcie-supply-on-p2u
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@140a0000} {
      /delete-property/ vpcie3v3-supply;
    };
    &p2u_gbe_2 { vpcie3v3-supply = <&vdd_3v3_pcie>; };
  finding: { id: supply-misplaced, node: /bus@0/phy@3f40000 }
  up: /bus@0/pcie@140a0000

- name: orin-ep-perst-polarity
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
      reset-gpios = <&gpio TEGRA234_MAIN_GPIO(AF, 1) GPIO_ACTIVE_HIGH>;
    };
    &{/bus@0/pcie@141a0000} {status = "disabled";};
  finding: { id: pcie-perst-polarity, node: /bus@0/pcie-ep@141a0000 }

- name: orin-hog-with-phandle
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/gpio@2200000} {
      hub-hog { gpio-hog; gpios = <&gpio TEGRA234_MAIN_GPIO(Z, 1) 0>; output-high; };
    };
  finding: { id: malformed-property, node: /bus@0/gpio@2200000/hub-hog }

- name: tx2-reg-enable-gpios
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/regulator-vdd-usb1} {
      /delete-property/ gpio;
      enable-gpios = <&gpio TEGRA186_MAIN_GPIO(L, 5) 0>;
    };
  finding: { id: misspelt-property, node: /regulator-vdd-usb1 }

- name: tx2-reg-no-name
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/regulator-vdd-usb1} {
      /delete-property/ regulator-name;
    };
  finding: { id: fixed-regulator-unnamed, node: /regulator-vdd-usb1 }

- name: tx2-reg-compatible-typo
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/regulator-vdd-usb1} {
      compatible = "fixed-regulator";
    };
  finding: { id: wrong-compatible, node: /regulator-vdd-usb1 }
  down: /usb@3530000

- name: orin-fan-levels
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/pwm-fan} {
      cooling-levels = <0 128 256>;
    };
  finding: { id: invalid-value, node: /pwm-fan }
  down: /pwm-fan

- name: orin-fan-extra-cell
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/pwm-fan} {
      pwms = <&pwm3 0 45334 1>;
    };
  finding: { id: malformed-property, node: /pwm-fan }

- name: orin-fan-short
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/pwm-fan} {
      pwms = <&pwm3 45334>;
    };
  finding: { id: malformed-property, node: /pwm-fan }
  down: /pwm-fan

- name: orin-typec-endpoint-one-way
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0/port/endpoint} {
      remote-endpoint = <&hs_ucsi_ccg_p0>;
    };
  finding: { id: graph-link-one-way, node: /bus@0/padctl@3520000/ports/usb2-0/port/endpoint }

- name: orin-i2c-address-twice
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/i2c@c240000} {
      hub@8 { compatible = "microchip,usb2514b"; reg = <8>; };
    };
  finding: { id: bus-address-conflict, node: /bus@0/i2c@c240000/hub@8 }

- name: lager-enable-gpio
  board: arch/arm/boot/dts/renesas/r8a7790-lager.dts
  edit: |
    &{/soc/usb@e6590000} {
      renesas,enable-gpio = <&gpio5 38 0>;
    };
  finding: { id: bad-specifier, node: /soc/usb@e6590000 }
  down: /soc/usb@e6590000

- name: rk-max-speed
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &{/usb@fe900000/usb@fe900000} {
      maximum-speed = "highspeed";
    };
  finding: { id: invalid-value, node: /usb@fe900000/usb@fe900000 }

- name: imx-cd-gpio-range
  board: arch/arm64/boot/dts/freescale/imx8mm-evk.dts
  edit: |
    &{/regulator-pcie} {
      gpio = <&gpio1 37 0>;
    };
  finding: { id: bad-specifier, node: /regulator-pcie }
  down: /regulator-pcie

- name: tk1-big-reg-neighbour
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pwm@7000a000} {
      status = "okay";
      reg = <0 0x7000a000 0 0x100000>;
    };
  finding: { id: range-conflict, node: /pwm@7000a000 }

- name: xavier-two-assumed-one-irq
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/mmc@3400000} {
      interrupts = <GIC_SPI 25 IRQ_TYPE_LEVEL_HIGH>;
    };
  finding: { id: interrupt-conflict, node: /bus@0/mmc@3400000 }

- name: xavier-two-assumed-one-reset
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/mmc@3400000} {
      resets = <&bpmp TEGRA194_RESET_I2C1>;
    };
  finding: { id: reset-conflict, node: /bus@0/mmc@3400000 }

- name: orin-gpio-irq-and-output
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} {
      gpio = <&gpio TEGRA234_MAIN_GPIO(Y, 4) 0>;
    };
  finding: { id: gpio-conflict, node: /regulator-vdd-3v3-pcie }

- name: nano-pmic-ldo-voltage
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/i2c@7000d000/pmic@3c/regulators/ldo1} {
      regulator-min-microvolt = <1800000>;
      regulator-max-microvolt = <1800000>;
    };
  finding: { id: supply-voltage, node: /i2c@7000d000/pmic@3c/regulators/ldo1 }

- name: nano-pmic-ldo-min-over-max
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/i2c@7000d000/pmic@3c/regulators/ldo1} {
      regulator-min-microvolt = <10500000>;
    };
  finding: { id: invalid-value, node: /i2c@7000d000/pmic@3c/regulators/ldo1 }

- name: tx2-expander-cycle
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/i2c@3160000/gpio@74} {
      vcc-supply = <&vdd_usb1>;
    };
    &vdd_usb1 { gpio = <&exp1 0 0>; };
  finding: { id: supplier-cycle, node: /i2c@3160000/gpio@74 }
  down: /usb@3530000

- name: tx2-vbus-is-gpio
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-1} {
      vbus-supply = <&gpio TEGRA186_MAIN_GPIO(L, 5) 0>;
    };
  finding: { id: not-a-provider, node: /padctl@3520000/ports/usb2-1 }
  down: /usb@3530000

- name: tk1-old-irq-map
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      interrupt-map = <0 0 0 0 &gic GIC_SPI 99 IRQ_TYPE_LEVEL_HIGH>;
    };
  finding: { id: pcie-intx-misrouted, node: /pcie@1003000 }

- name: xavier-sram-off
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/sram@40000000} {
      status = "disabled";
    };
  finding: { id: supplier-disabled, node: /sram@40000000 }
  down: /bus@0/usb@3610000

- name: dalmore-child-on-parent-off
  board: arch/arm/boot/dts/nvidia/tegra114-dalmore.dts
  edit: |
    &{/host1x@50000000/dsi@54400000} {
      panel@0 { status = "okay"; compatible = "lg,lh500wx1-sd03"; reg = <0>; };
    };
  finding: { id: parent-disabled, node: /host1x@50000000/dsi@54400000/panel@0 }

- name: nano-merged-regulator
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/} {
      cam: regulator-vdd-hub-3v3 { compatible = "regulator-fixed"; regulator-name = "VDD_CAM"; gpio = <&gpio TEGRA_GPIO(S, 7) 0>; };
    };
  finding: { id: merged-nodes, node: /regulator-vdd-hub-3v3 }

- name: origen-hsotg-phy-name
  board: arch/arm/boot/dts/samsung/exynos4210-origen.dts
  edit: |
    &{/soc/usb@12480000} {
      phy-names = "usb";
    };
  finding: { id: names-mismatch, node: /soc/usb@12480000 }

- name: lager-hsusb-irq
  board: arch/arm/boot/dts/renesas/r8a7790-lager.dts
  edit: |
    &{/soc/usb@e6590000} {
      interrupts = <GIC_SPI 108 IRQ_TYPE_LEVEL_HIGH>;
    };
  finding: { id: wrong-interrupt, node: /soc/usb@e6590000 }

- name: rk-pinctrl-no-names
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &{/pcie@f8000000} {
      pinctrl-names = "defualt";
    };
  finding: { id: invalid-value, node: /pcie@f8000000 }

- name: nano-coherent
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/usb@70090000} {
      dma-coherent;
    };
  finding: { id: dma-coherence, node: /usb@70090000 }
  up: /usb@70090000

- name: harmony-pmc-no-compatible
  board: arch/arm/boot/dts/nvidia/tegra20-harmony.dts
  edit: |
    &{/pmc@7000e400} {
      /delete-property/ compatible;
    };
  finding: { id: wrong-compatible, node: /pmc@7000e400 }
  down: /usb@c5000000

- name: dalmore-mipi-cells
  board: arch/arm/boot/dts/nvidia/tegra114-dalmore.dts
  edit: |
    &{/mipi@700e3000} {
      #nvidia,mipi-calibrate-cells = <2>;
    };
  finding: { id: wrong-constant, node: /mipi@700e3000 }
  down: /host1x@50000000/dsi@54300000

- name: odroid-ehci-wrong-clock
  board: arch/arm/boot/dts/samsung/exynos4412-odroidu3.dts
  edit: |
    &{/soc/usb@12580000} {
      clocks = <&clock CLK_USB_DEVICE>;
    };
  finding: { id: wrong-clock, node: /soc/usb@12580000 }

- name: odroid-pin-controller-without-compatible
  board: arch/arm/boot/dts/samsung/exynos4412-odroidx.dts
  edit: |
    &{/soc/pinctrl@11400000} {
      /delete-property/ compatible;
    };
  finding: { id: wrong-compatible, node: /soc/pinctrl@11400000 }
  down: /regulator-1

- name: tx2-id-gpio-misspelt
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-0/connector} {
      /delete-property/ id-gpios;
      id-det-gpios = <&pmic 0 GPIO_ACTIVE_HIGH>;
    };
  finding: { id: misspelt-property, node: /padctl@3520000/ports/usb2-0/connector }

- name: nano-ss-wrong-lane
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/usb@70090000} {
      phys = <&{/padctl@7009f000/pads/usb2/lanes/usb2-0}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-1}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-2}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-5}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0";
    };
  finding: { id: xusb-lane-without-port, node: /usb@70090000 }

- name: orin-nano-rp-and-ep
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie-ep@14160000} {
      status = "okay";
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
    };
  finding: { id: range-conflict, node: /bus@0/pcie-ep@14160000, property: status }

- name: orin-slot-supplies-swapped
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      vpcie3v3-supply = <&vdd_12v_pcie>;
      vpcie12v-supply = <&vdd_3v3_pcie>;
    };
  finding: { id: supply-voltage, node: /bus@0/pcie@141a0000 }

- name: orin-nano-i2c-8bit-address
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/i2c@3160000} {
      rtc@d0 {
        compatible = "dallas,ds1307";
        reg = <0xd0>;
      };
    };
  finding: { id: invalid-value, node: /bus@0/i2c@3160000/rtc@d0 }

- name: nano-pinmux-bad-function
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pinmux@700008d4} {
      fan_pins: pinmux-fan {
        fan {
          nvidia,pins = "pe7";
          nvidia,function = "pwm0";
        };
      };
    };
    &{/pwm@7000a000} {
      pinctrl-names = "default";
      pinctrl-0 = <&fan_pins>;
    };
  finding: { id: pin-mux-impossible, node: /pinmux@700008d4/pinmux-fan/fan }

- name: orin-nano-pci-domain-twice
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14100000} {
      linux,pci-domain = <4>;
    };
  finding:
    id: pci-domain-conflict
    node: /bus@0/pcie@14100000
    fix: give each controller a linux,pci-domain of its own; <1> is free

- name: tk1-pinmux-pin-typo
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &pinmux {
      uart_pins: pinmux-uart {
        tx {
          nvidia,pins = "uart2_txd_pc3";
          nvidia,function = "irda";
        };
      };
    };
    &{/serial@70006040} {
      pinctrl-names = "default";
      pinctrl-0 = <&uart_pins>;
    };
  finding: { id: pin-mux-impossible, node: /pinmux@70000868/pinmux-uart/tx }

- name: orin-nano-sdmmc-sid-borrowed
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/mmc@3400000} {
      iommus = <&smmu_niso1 TEGRA234_SID_XUSB_HOST>;
    };
  finding: { id: iommu-stream-borrowed, node: /bus@0/mmc@3400000 }

- name: orin-nano-fan-fewer-levels
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/pwm-fan} {
      cooling-levels = <0 255>;
    };
  finding: { id: cooling-state-missing, node: /pwm-fan }

- name: orin-nano-sdmmc-supply-misspelt
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/mmc@3400000} {
      vmcc-supply = <&vdd_3v3_pcie>;
    };
  finding: { id: misspelt-property, node: /bus@0/mmc@3400000 }

- name: xavier-i2c-clock-copied
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/i2c@c240000} {
      clocks = <&bpmp TEGRA194_CLK_I2C1>;
    };
  finding: { id: wrong-clock, node: /bus@0/i2c@c240000 }

- name: odroid-u3-hsotg-supply-dash
  board: arch/arm/boot/dts/samsung/exynos4412-odroidu3.dts
  edit: |
    &hsotg {
      /delete-property/ vusb_a-supply;
      vusb-a-supply = <&ldo12_reg>;
    };
  finding: { id: misspelt-property, node: /soc/usb@12480000 }

- name: rock5b-combphy-two-owners
  board: arch/arm64/boot/dts/rockchip/rk3588-rock-5b.dts
  edit: |
    &sata0 {
      status = "okay";
    };
  finding: { id: rockchip-combphy-shared, node: /sata@fe210000 }

- name: orin-nano-host-phys-point-at-ports
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/ports/usb2-0}>, <&{/bus@0/padctl@3520000/ports/usb2-1}>;
      phy-names = "usb2-0", "usb2-1";
    };
  finding: { id: malformed-property, node: /bus@0/usb@3610000 }

- name: orin-nano-gpio-pin-beyond-port
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} {
      gpio = <&gpio TEGRA234_MAIN_GPIO(B, 3) GPIO_ACTIVE_HIGH>;
    };
  finding: { id: gpio-no-such-line, node: /regulator-vdd-3v3-pcie }

- name: orin-nano-fixed-min-max
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} {
      regulator-min-microvolt = <3000000>;
    };
  finding: { id: fixed-regulator-with-range, node: /regulator-vdd-3v3-pcie, property: regulator-min-microvolt }

- name: orin-nano-regulator-in-plain-group
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    / {
      fixed-regulators {
        vdd_hub: regulator-hub {
          compatible = "regulator-fixed";
          regulator-name = "VDD_HUB";
          regulator-min-microvolt = <5000000>;
          regulator-max-microvolt = <5000000>;
        };
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      vbus-supply = <&vdd_hub>;
    };
  finding: { id: node-unreached, node: /fixed-regulators }
  down: /bus@0/usb@3610000

- name: orin-nano-enable-active-high-deleted
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      /delete-property/ enable-active-high;
    };
  finding: { id: enable-polarity, node: /regulator-vdd-3v3-pcie }

- name: orin-nano-enable-active-high-prefixed
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      /delete-property/ enable-active-high;
      regulator-enable-active-high;
    };
  finding: { id: misspelt-property, property: regulator-enable-active-high }

- name: agx-orin-enable-flag-flipped
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &vdd_12v_pcie {
      gpio = <&gpio TEGRA234_MAIN_GPIO(A, 1) GPIO_ACTIVE_HIGH>;
    };
  finding: { id: enable-polarity, node: /regulator-vdd-12v-pcie }

- name: orin-nano-slot-supply-without-voltage
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@140a0000} {
      /delete-property/ vpcie3v3-supply;
      vpcie-supply = <&vdd_3v3_pcie>;
    };
  finding: { id: misspelt-property, property: vpcie-supply }

- name: agx-orin-endpoint-perst-gpios
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
      /delete-property/ reset-gpios;
      perst-gpios = <&gpio TEGRA234_MAIN_GPIO(AF, 1) GPIO_ACTIVE_LOW>;
    };
  finding: { id: misspelt-property, property: perst-gpios }
  down: /bus@0/pcie-ep@141a0000

- name: tx2-connector-without-lines
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-0/connector} {
      /delete-property/ vbus-gpios;
      /delete-property/ id-gpios;
    };
  finding: { id: resource-not-listed, node: /padctl@3520000/ports/usb2-0/connector }
  down: /padctl@3520000/ports/usb2-0/connector

- name: tx2-id-on-expander-without-interrupt
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &exp1 {
      /delete-property/ interrupts;
    };
    &{/padctl@3520000/ports/usb2-0/connector} {
      id-gpios = <&exp1 3 GPIO_ACTIVE_HIGH>;
    };
  finding: { id: resource-not-listed, node: /padctl@3520000/ports/usb2-0/connector }
  down: /padctl@3520000/ports/usb2-0/connector

- name: agx-orin-type-c-without-interrupt
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/i2c@c240000/typec@8} {
      /delete-property/ interrupts;
    };
  finding: { id: resource-not-listed, property: interrupts }
  down: /bus@0/i2c@c240000/typec@8

- name: orin-nano-type-c-dual-without-sink-offers
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    #include <dt-bindings/usb/pd.h>
    &{/bus@0/i2c@3160000} {
      typec@52 {
        compatible = "nxp,ptn5110", "tcpci";
        reg = <0x52>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_LEVEL_LOW>;
        connector {
          compatible = "usb-c-connector";
          power-role = "dual";
          source-pdos = <PDO_FIXED(5000, 1500, PDO_FIXED_USB_COMM)>;
        };
      };
    };
  finding: { id: resource-not-listed, property: sink-pdos }
  down: /bus@0/i2c@3160000/typec@52

- name: orin-nano-type-c-role-is-host
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    #include <dt-bindings/usb/pd.h>
    &{/bus@0/i2c@3160000} {
      typec@52 {
        compatible = "nxp,ptn5110", "tcpci";
        reg = <0x52>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_LEVEL_LOW>;
        connector {
          compatible = "usb-c-connector";
          power-role = "host";
          source-pdos = <PDO_FIXED(5000, 1500, PDO_FIXED_USB_COMM)>;
        };
      };
    };
  finding: { id: invalid-value, property: power-role }
  down: /bus@0/i2c@3160000/typec@52

- name: orin-nano-hub-on-port-0
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/usb@3610000} {
      #address-cells = <1>;
      #size-cells = <0>;
      hub@0 {
        compatible = "usbbda,5411";
        reg = <0>;
        reset-gpios = <&gpio TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_LOW>;
      };
    };
  finding: { id: invalid-value, node: /bus@0/usb@3610000/hub@0 }

- name: orin-nano-tachometer-on-level
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &fan {
      interrupt-parent = <&gpio>;
      interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_LEVEL_LOW>;
    };
  finding: { id: wrong-trigger, node: /pwm-fan }

- name: orin-nano-aon-line-on-main-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      gpio = <&gpio TEGRA234_AON_GPIO(AA, 5) GPIO_ACTIVE_HIGH>;
    };
  finding: { id: gpio-macro-foreign, node: /regulator-vdd-3v3-pcie }

- name: orin-nano-main-line-on-aon-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      gpio = <&gpio_aon TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_HIGH>;
    };
  finding: { id: gpio-no-such-line, severity: error }
  down: /regulator-vdd-3v3-pcie

- name: orin-nano-aon-interrupt-on-main-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &fan {
      interrupt-parent = <&gpio>;
      interrupts = <TEGRA234_AON_GPIO(CC, 2) IRQ_TYPE_EDGE_FALLING>;
    };
  finding: { id: gpio-macro-foreign, node: /pwm-fan }

- name: orin-nano-rail-under-its-consumer
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000} {
      vdd_hub: regulator-hub {
        compatible = "regulator-fixed";
        regulator-name = "VDD_HUB";
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      vbus-supply = <&vdd_hub>;
    };
  finding: { id: supplier-cycle }
  down: /bus@0/usb@3610000

- name: orin-nano-rails-feed-each-other
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      vin-supply = <&vdd_1v8_sys>;
    };
    &vdd_1v8_sys {
      vin-supply = <&vdd_3v3_pcie>;
    };
  finding: { id: supply-cycle }

- name: orin-role-switch-on-host-type-c
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      usb-role-switch;
    };
  finding: { id: xusb-role-switch-on-host-port, node: /bus@0/padctl@3520000/ports/usb2-1 }
  up: /bus@0/usb@3610000

- name: orin-type-c-made-host-keeps-role-switch
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      mode = "host";
    };
    &{/bus@0/usb@3550000} {
      status = "disabled";
    };
  finding: { id: xusb-role-switch-on-host-port, node: /bus@0/padctl@3520000/ports/usb2-0 }
  up: /bus@0/usb@3610000

- name: tx2-second-switch-on-usb3-port
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    / {
      vdd_ss: regulator-vdd-ss {
        compatible = "regulator-fixed";
        regulator-name = "VDD_SS_5V";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&gpio TEGRA186_MAIN_GPIO(J, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
      };
    };
    &{/padctl@3520000/ports/usb3-0} {
      vbus-supply = <&vdd_ss>;
    };
  finding: { id: xusb-vbus-misplaced, node: /padctl@3520000/ports/usb3-0 }
  up: /usb@3530000

- name: tk1-gadget-pad-given-to-xusb
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/padctl@7009f000/pads/usb2/lanes/usb2-0} {
      nvidia,function = "xusb";
    };
  finding: { id: usb-pad-given-to-xusb, node: /padctl@7009f000/pads/usb2/lanes/usb2-0 }
  up: /usb@7d000000

- name: orin-otg-lane-only-in-xudc
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-3}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-1", "usb2-2", "usb2-3", "usb3-0", "usb3-1", "usb3-2";
    };
  finding: { id: xusb-lane-not-in-phys, node: /bus@0/usb@3610000 }
  up: /bus@0/usb@3610000

- name: orin-nano-companion-as-phandle
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb3-0} {
      nvidia,usb2-companion = <&{/bus@0/padctl@3520000/ports/usb2-1}>;
    };
  finding: { id: xusb-companion-out-of-range, node: /bus@0/padctl@3520000/ports/usb3-0 }
  down: /bus@0/usb@3610000

- name: nano-superspeed-lane-called-xusb
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/padctl@7009f000/pads/pcie/lanes/pcie-6} {
      nvidia,function = "xusb";
    };
  finding: { id: xusb-lane-function, node: /padctl@7009f000/pads/pcie/lanes/pcie-6 }
  down: /usb@70090000

- name: tk1-gadget-lane-unknown-function
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/padctl@7009f000/pads/usb2/lanes/usb2-0} {
      nvidia,function = "device";
    };
  finding: { id: xusb-lane-function, node: /padctl@7009f000/pads/usb2/lanes/usb2-0 }
  down: /usb@70090000

- name: orin-nano-id-of-a-running-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      nvidia,bpmp = <&bpmp 1>;
    };
  finding: { id: pcie-wrong-controller-id, node: /bus@0/pcie@14160000 }

- name: orin-nano-more-phy-names-than-phys
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
      num-lanes = <2>;
    };
  finding: { id: resource-not-listed, node: /bus@0/pcie@14160000 }
  down: /bus@0/pcie@14160000

- name: tk1-root-port-deleted
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      /delete-node/ pci@1,0;
    };
  finding: { id: pcie-tegra-lane-split, node: /pcie@1003000 }
  down: /pcie@1003000

- name: orin-nano-intx-mask-keeps-the-pin
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      interrupt-map-mask = <0 0 0 7>;
    };
  finding: { id: pcie-intx-misrouted, node: /bus@0/pcie@14160000, property: interrupt-map-mask }
  up: /bus@0/pcie@14160000

- name: orin-nano-memory-window-flagged-prefetchable
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      ranges = <0x43000000 0x21 0x40000000 0x21 0x40000000 0x2 0xe8000000>, <0x42000000 0x0 0x40000000 0x24 0x28000000 0x0 0x08000000>, <0x01000000 0x0 0x36100000 0x0 0x36100000 0x0 0x00100000>;
    };
  finding: { id: pci-window-missing, node: /bus@0/pcie@14160000 }
  up: /bus@0/pcie@14160000

- name: tk1-memory-window-flagged-prefetchable
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      ranges = <0x02000000 0 0x01000000 0 0x01000000 0 0x1000>, <0x02000000 0 0x01001000 0 0x01001000 0 0x1000>, <0x01000000 0 0 0 0x12000000 0 0x10000>, <0x42000000 0 0x13000000 0 0x13000000 0 0x0d000000>, <0x42000000 0 0x20000000 0 0x20000000 0 0x20000000>;
    };
  finding: { id: pcie-tegra-window-unmapped, node: /pcie@1003000 }
  up: /pcie@1003000

- name: tk1-memory-window-left-out
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      ranges = <0x02000000 0 0x01000000 0 0x01000000 0 0x1000>, <0x02000000 0 0x01001000 0 0x01001000 0 0x1000>, <0x01000000 0 0 0 0x12000000 0 0x10000>, <0x42000000 0 0x20000000 0 0x20000000 0 0x20000000>;
    };
  finding: { id: pci-window-missing, node: /pcie@1003000 }
  up: /pcie@1003000

- name: koelsch-hsusb-channel-given-to-pci
  board: arch/arm/boot/dts/renesas/r8a7791-koelsch.dts
  edit: |
    &hsusb {
      phys = <&usb0 0>;
    };
  finding: { id: usb-channel-misrouted, node: /soc/usb@e6590000 }

- name: agx-orin-endpoint-wake-is-no-reset
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
      /delete-property/ reset-gpios;
      nvidia,pex-wake-gpios = <&gpio TEGRA234_MAIN_GPIO(L, 2) GPIO_ACTIVE_LOW>;
    };
  finding: { id: resource-not-listed, property: reset-gpios }

- name: agx-orin-typec-irq-one-cell
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/i2c@c240000/typec@8} {
      interrupts = <TEGRA234_MAIN_GPIO(Y, 3)>;
    };
  finding: { id: malformed-property, severity: error }
  down: /bus@0/i2c@c240000/typec@8

- name: rockpro64-pcie-x2-drops-phys
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &pcie0 {
      num-lanes = <2>;
      phys = <&pcie_phy 0>, <&pcie_phy 1>;
      phy-names = "pcie-phy-0", "pcie-phy-1";
    };
  finding: { id: resource-not-listed, property: phy-names }
  down: /pcie@f8000000

- name: nano-expander-eight-bit-address
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/i2c@7000c400} {
      status = "okay";
      carrier_exp: gpio@e8 {
        compatible = "ti,tca9539";
        reg = <0xe8>;
        gpio-controller;
        #gpio-cells = <2>;
        vcc-supply = <&vdd_3v3_sys>;
      };
    };
    / {
      vdd_5v0_hub: regulator-vdd-5v0-hub {
        compatible = "regulator-fixed";
        regulator-name = "VDD_5V0_HUB";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&carrier_exp 0 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/padctl@7009f000/ports/usb2-1} {
      vbus-supply = <&vdd_5v0_hub>;
    };
  finding: { id: invalid-value, severity: error }
  down: /usb@70090000

- name: tx2-vbus-active-high-flag-ignored
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    / {
      vdd_usb2: regulator-vdd-usb2 {
        compatible = "regulator-fixed";
        regulator-name = "VDD_USB2";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        vin-supply = <&vdd_5v0_sys>;
        gpio = <&exp1 1 GPIO_ACTIVE_HIGH>;
      };
    };
    &{/padctl@3520000/ports/usb2-2} {
      status = "okay";
      mode = "host";
      vbus-supply = <&vdd_usb2>;
    };
    &{/usb@3530000} {
      phys = <&{/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/padctl@3520000/pads/usb3/lanes/usb3-0}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0";
    };
  finding: { id: enable-polarity, node: /regulator-vdd-usb2 }

- name: xavier-nx-padctl-vendor-node-name
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    &{/bus@0} {
      xusb_padctl@3520000 {
        pads {
          usb2 {
            lanes {
              usb2-3 {
                status = "okay";
              };
            };
          };
        };
        ports {
          usb2-3 {
            mode = "host";
            status = "okay";
          };
        };
      };
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-3}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-1", "usb2-2", "usb2-3", "usb3-2";
    };
  finding: { id: stray-override, node: /bus@0/xusb_padctl@3520000 }

- name: tx2-delete-node-misses-expander
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/i2c@3160000} {
      /delete-node/ gpio;
      carrier_exp: gpio-expander@77 {
        compatible = "nxp,pca9539";
        reg = <0x77>;
        gpio-controller;
        #gpio-cells = <2>;
        vcc-supply = <&vdd_1v8>;
      };
    };
    &vdd_usb1 {
      gpio = <&carrier_exp 0 GPIO_ACTIVE_HIGH>;
    };
  finding: { id: bus-address-conflict, severity: error }
  down: /usb@3530000

- name: imx8mp-dr-mode-on-glue
  board: arch/arm64/boot/dts/freescale/imx8mp-evk.dts
  edit: |
    &usb3_1 {
      dr_mode = "peripheral";
    };
  finding: { id: property-misplaced, property: dr_mode }

- name: orin-nano-companion-without-vendor-prefix
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      status = "okay";
    };
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      usb2-companion = <2>;
      status = "okay";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1", "usb3-2";
    };
  finding: { id: xusb-companion-misspelt, property: usb2-companion }
  down: /bus@0/usb@3610000

- name: pine64-vbus-supply-with-dash
  board: arch/arm64/boot/dts/allwinner/sun50i-a64-pine64.dts
  edit: |
    / {
      vcc5v_host: regulator-vcc5v-host {
        compatible = "regulator-fixed";
        regulator-name = "VCC5V_HOST";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&pio 7 7 GPIO_ACTIVE_HIGH>;
        enable-active-high;
      };
    };
    &usbphy {
      usb1-vbus-supply = <&vcc5v_host>;
    };
  finding: { id: misspelt-property, property: usb1-vbus-supply }
