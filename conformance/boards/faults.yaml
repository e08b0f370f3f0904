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
