# What a carrier's engineer rightly changes on a stock Linux 6.12 board, model-labelled from the kernel's source.
# `edit` is appended to the board, and must add no error or warning.

- name: orin-nano-drop-m2e-usb
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2} {
      status = "disabled";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>;
      phy-names = "usb2-0", "usb2-1", "usb3-0", "usb3-1";
    };

- name: orin-nano-host-only
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      mode = "host";
      /delete-property/ usb-role-switch;
    };
    &{/bus@0/usb@3550000} {
      status = "disabled";
    };

- name: orin-nano-third-ss
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      nvidia,function = "xusb";
      status = "okay";
    };
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      status = "okay";
      nvidia,usb2-companion = <2>;
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1", "usb3-2";
    };

- name: orin-nano-usb2-only
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb3-0} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb3-1} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1} {
      status = "disabled";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2";
    };
    &{/bus@0/usb@3550000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>;
      phy-names = "usb2-0";
    };

- name: orin-nano-micro-b
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      connector {
        compatible = "gpio-usb-b-connector", "usb-b-connector";
        type = "micro";
        vbus-gpio = <&gpio TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_LOW>;
      };
    };

- name: orin-nano-peripheral-only
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      mode = "peripheral";
      role-switch-default-mode = "peripheral";
    };

- name: orin-nano-no-pcie
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@140a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie@14100000} {
      status = "disabled";
    };
    &{/bus@0/pcie@14160000} {
      status = "disabled";
    };
    &{/bus@0/pcie@141e0000} {
      status = "disabled";
    };

- name: orin-nano-c4-x2-gen3
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      num-lanes = <2>;
      max-link-speed = <3>;
      phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
      phy-names = "p2u-0", "p2u-1";
    };

- name: orin-nano-c7-x1-c9-x1
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@141e0000} {
      num-lanes = <1>;
      phys = <&p2u_gbe_0>;
      phy-names = "p2u-0";
    };
    &{/bus@0/pcie@140c0000} {
      status = "okay";
      num-lanes = <1>;
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
      phys = <&p2u_gbe_1>;
      phy-names = "p2u-0";
    };

- name: orin-nano-c4-endpoint
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@14160000} {
      status = "okay";
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
    };

- name: orin-nano-i2c-devices
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/i2c@3160000} {
      rtc@68 {
      compatible = "dallas,ds1307"; reg = <0x68>; };
      exp: gpio@20 { compatible = "ti,tca6416"; reg = <0x20>; gpio-controller; #gpio-cells = <2>; vcc-supply = <&vdd_1v8_sys>; interrupt-parent = <&gpio>; interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_LEVEL_LOW>; };
    };
    / {
      vbus2: regulator-vbus2 {
        compatible = "regulator-fixed";
        regulator-name = "vbus2";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&exp 3 GPIO_ACTIVE_HIGH>;
        enable-active-high;
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      vbus-supply = <&vbus2>;
    };

- name: orin-nano-i2c-mux-same-address
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/i2c@3160000} {
      mux@70 { compatible = "nxp,pca9546"; reg = <0x70>; #address-cells = <1>; #size-cells = <0>;
      i2c@0 { reg = <0>; #address-cells = <1>; #size-cells = <0>; sensor@48 { compatible = "ti,tmp102"; reg = <0x48>; }; };
      i2c@1 { reg = <1>; #address-cells = <1>; #size-cells = <0>; sensor@48 { compatible = "ti,tmp102"; reg = <0x48>; }; };
      };
    };

- name: orin-nano-always-on-rail
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    / {
      vdd_hub: regulator-vdd-hub {
        compatible = "regulator-fixed";
        regulator-name = "vdd_hub";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        regulator-always-on;
      };
    };

- name: orin-nano-hog
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &gpio {
      hub-hog { gpio-hog; gpios = <TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_HIGH>; output-high; };
    };

- name: orin-nano-fan-on-pwm1
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &pwm1 {
      status = "okay";
    };
    &pwm3 {
      status = "disabled";
    };
    &fan {
      pwms = <&pwm1 0 40000>;
      fan-supply = <&vdd_5v0_sys>;
    };

- name: orin-nano-no-fan
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &fan {
      status = "disabled";
    };
    &pwm3 {
      status = "disabled";
    };

- name: orin-nano-spi-tpm
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/spi@3210000} {
      status = "okay";
      tpm@0 { compatible = "infineon,slb9670"; reg = <0>; spi-max-frequency = <10000000>; };
    };

- name: orin-nano-no-audio
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/aconnect@2900000} {
      status = "disabled";
    };
    &{/sound} {
      status = "disabled";
    };
    &{/bus@0/hda@3510000} {
      status = "disabled";
    };

- name: orin-no-typec
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/i2c@c240000} {
      /delete-node/ typec@8;
    };
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      /delete-node/ port;
    };
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      /delete-node/ port;
    };
    &{/bus@0/padctl@3520000/ports/usb3-0} {
      /delete-node/ port;
    };
    &{/bus@0/padctl@3520000/ports/usb3-1} {
      /delete-node/ port;
    };
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      role-switch-default-mode = "peripheral";
    };

- name: orin-no-slot-rails
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      /delete-property/ vpcie3v3-supply;
      /delete-property/ vpcie12v-supply;
    };
    &vdd_3v3_pcie {
      status = "disabled";
    };
    &vdd_12v_pcie {
      status = "disabled";
    };

- name: xavier-c5-endpoint
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
    };

- name: tx2-pcie-2-1-1
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/pcie@10003000/pci@1,0} {
      nvidia,num-lanes = <2>;
    };
    &{/pcie@10003000/pci@2,0} {
      nvidia,num-lanes = <1>;
      status = "okay";
    };
    &{/pcie@10003000/pci@3,0} {
      status = "okay";
    };

- name: tx2-vbus-hardwired
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-1} {
      vbus-supply = <&vdd_5v0_sys>;
    };
    &{/padctl@3520000/ports/usb3-0} {
      /delete-property/ vbus-supply;
    };
    &vdd_usb1 {
      status = "disabled";
    };

- name: nano-second-ss
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/padctl@7009f000/ports/usb3-1} {
      status = "okay";
      nvidia,usb2-companion = <2>;
    };
    &{/usb@70090000} {
      phys = <&{/padctl@7009f000/pads/usb2/lanes/usb2-0}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-1}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-2}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-6}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-5}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1";
    };

- name: nano-no-m2
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pcie@1003000/pci@1,0} {
      status = "disabled";
    };

- name: tk1-no-sata
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/sata@70020000} {
      status = "disabled";
    };
    &{/padctl@7009f000/pads/sata} {
      status = "disabled";
    };

- name: rock5b-sata-for-pcie
  board: arch/arm64/boot/dts/rockchip/rk3588-rock-5b.dts
  edit: |
    &pcie2x1l2 {
      status = "disabled";
    };
    &sata0 {
      status = "okay";
    };

- name: koelsch-no-gadget
  board: arch/arm/boot/dts/renesas/r8a7791-koelsch.dts
  edit: |
    &hsusb {
      status = "disabled";
    };

- name: orin-nano-regulator-in-simple-bus
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    / {
      fixed-regulators {
        compatible = "simple-bus";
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

- name: orin-nano-active-low-switch
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &vdd_3v3_pcie {
      /delete-property/ enable-active-high;
      gpio = <&gpio_aon TEGRA234_AON_GPIO(AA, 5) GPIO_ACTIVE_LOW>;
    };

- name: tx2-id-on-expander
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-0/connector} {
      id-gpios = <&exp1 3 GPIO_ACTIVE_HIGH>;
    };

- name: orin-nano-type-c-source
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
          power-role = "source";
          source-pdos = <PDO_FIXED(5000, 1500, PDO_FIXED_USB_COMM)>;
        };
      };
    };

- name: orin-nano-hub-on-port-2
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/usb@3610000} {
      #address-cells = <1>;
      #size-cells = <0>;
      hub@2 {
        compatible = "usbbda,5411";
        reg = <2>;
        reset-gpios = <&gpio TEGRA234_MAIN_GPIO(Z, 1) GPIO_ACTIVE_LOW>;
      };
    };

- name: orin-nano-tachometer
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &fan {
      interrupt-parent = <&gpio>;
      interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_EDGE_FALLING>;
    };

- name: orin-type-c-made-host
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      mode = "host";
      /delete-property/ usb-role-switch;
    };
    &{/bus@0/usb@3550000} {
      status = "disabled";
    };

- name: orin-unused-role-switch-on-host-port
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      usb-role-switch;
    };

- name: tx2-micro-usb-made-host-keeps-connector
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-0} {
      mode = "host";
    };
    &{/usb@3550000} {
      status = "disabled";
    };

- name: tx2-always-on-rail-on-usb3-port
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
        regulator-always-on;
      };
    };
    &{/padctl@3520000/ports/usb3-0} {
      vbus-supply = <&vdd_ss>;
    };

- name: tk1-micro-usb-given-to-xusb
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/padctl@7009f000/pads/usb2/lanes/usb2-0} {
      nvidia,function = "xusb";
    };
    &{/padctl@7009f000/ports/usb2-0} {
      vbus-supply = <&vdd_usb1_vbus>;
    };
    &{/usb@7d000000} {
      status = "disabled";
    };

- name: orin-nano-two-lanes-two-names
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      phys = <&p2u_hsio_4>, <&p2u_hsio_5>;
      phy-names = "p2u-0", "p2u-1";
      num-lanes = <2>;
    };

- name: tk1-root-port-disabled
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000/pci@1,0} {
      status = "disabled";
    };

- name: orin-nano-intx-mapped-by-pin
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      interrupt-map-mask = <0 0 0 7>;
      interrupt-map = <0 0 0 1 &gic GIC_SPI 51 IRQ_TYPE_LEVEL_HIGH>, <0 0 0 2 &gic GIC_SPI 51 IRQ_TYPE_LEVEL_HIGH>, <0 0 0 3 &gic GIC_SPI 51 IRQ_TYPE_LEVEL_HIGH>, <0 0 0 4 &gic GIC_SPI 51 IRQ_TYPE_LEVEL_HIGH>;
    };

- name: tk1-intx-mask-falls-back-on-intr
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      interrupt-map-mask = <0 0 0 7>;
    };

- name: orin-nano-macro-of-a-chip-numbered-alike
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    #include <dt-bindings/gpio/tegra194-gpio.h>
    &vdd_3v3_pcie {
      gpio = <&gpio_aon TEGRA194_AON_GPIO(AA, 0x5) GPIO_ACTIVE_HIGH>;
    };
