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

- name: orin-two-ss-ports-behind-one-hub
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      nvidia,function = "xusb";
      status = "okay";
    };
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      nvidia,usb2-companion = <1>;
      status = "okay";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1", "usb3-2";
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

- name: orin-nano-third-superspeed-port
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    / {
      vdd_5v0_usba: regulator-vdd-5v0-usba {
        compatible = "regulator-fixed";
        regulator-name = "VDD_5V0_USBA";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Q, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2} {
      status = "okay";
    };
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      vbus-supply = <&vdd_5v0_usba>;
    };
    &{/bus@0/padctl@3520000/ports/usb3-2} {
      status = "okay";
      nvidia,usb2-companion = <2>;
      maximum-speed = "super-speed";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>;
      phy-names = "usb3-2", "usb3-1", "usb3-0", "usb2-2", "usb2-1", "usb2-0";
    };

- name: orin-nano-onboard-hub
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    / {
      vdd_3v3_hub: regulator-vdd-3v3-hub {
        compatible = "regulator-fixed";
        regulator-name = "VDD_3V3_HUB";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Q, 6) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/bus@0/usb@3610000} {
      #address-cells = <1>;
      #size-cells = <0>;
      hub_ss: hub@1 {
        compatible = "usbbda,411";
        reg = <1>;
        vdd-supply = <&vdd_3v3_hub>;
        peer-hub = <&hub_hs>;
      };
      hub_hs: hub@6 {
        compatible = "usbbda,5411";
        reg = <6>;
        vdd-supply = <&vdd_3v3_hub>;
        peer-hub = <&hub_ss>;
      };
    };

- name: orin-nx-c4-endpoint
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/pcie@14160000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@14160000} {
      status = "okay";
      vddio-pex-ctl-supply = <&vdd_1v8_ao>;
    };

- name: agx-orin-c5-endpoint
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
    };
    &vdd_3v3_pcie {
      status = "disabled";
    };
    &vdd_12v_pcie {
      status = "disabled";
    };

- name: orin-nx-c7-split-with-c9
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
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

- name: orin-nano-no-ethernet
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/pcie@140a0000} {
      status = "disabled";
      /delete-property/ vpcie3v3-supply;
    };
    /delete-node/ &vdd_3v3_pcie;
    / {
      vdd_3v3_m2: regulator-vdd-3v3-m2 {
        compatible = "regulator-fixed";
        regulator-name = "VDD_3V3_M2";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&gpio_aon TEGRA234_AON_GPIO(AA, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/bus@0/pcie@14160000} {
      vpcie3v3-supply = <&vdd_3v3_m2>;
    };

- name: orin-nano-host-only-2
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &{/bus@0/usb@3550000} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      mode = "host";
      /delete-property/ usb-role-switch;
    };

- name: orin-nx-usb2-only
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb3-0} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-1} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb3-1} {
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

- name: orin-nano-mux-expander-chain
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &gen8_i2c {
      status = "okay";
      i2c-mux@70 {
        compatible = "nxp,pca9546";
        reg = <0x70>;
        vdd-supply = <&vdd_1v8_sys>;
        #address-cells = <1>;
        #size-cells = <0>;
        i2c@0 {
          reg = <0>;
          #address-cells = <1>;
          #size-cells = <0>;
          exp_a: gpio@20 {
            compatible = "ti,tca6408";
            reg = <0x20>;
            gpio-controller;
            #gpio-cells = <2>;
            vcc-supply = <&vdd_1v8_sys>;
          };
        };
        i2c@1 {
          reg = <1>;
          #address-cells = <1>;
          #size-cells = <0>;
          exp_b: gpio@20 {
            compatible = "ti,tca6408";
            reg = <0x20>;
            gpio-controller;
            #gpio-cells = <2>;
            vcc-supply = <&vdd_1v8_sys>;
          };
        };
      };
    };
    / {
      vdd_5v0_sw: regulator-vdd-5v0-sw {
        compatible = "regulator-fixed";
        regulator-name = "VDD_5V0_SW";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&exp_a 0 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
      vdd_3v3_m2: regulator-vdd-3v3-m2 {
        compatible = "regulator-fixed";
        regulator-name = "VDD_3V3_M2";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&exp_b 0 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sw>;
        startup-delay-us = <10000>;
      };
    };
    &{/bus@0/pcie@141e0000} {
      vpcie3v3-supply = <&vdd_3v3_m2>;
    };

- name: orin-nano-hd3ss3220-type-c
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &gen2_i2c {
      typec@47 {
        compatible = "ti,hd3ss3220";
        reg = <0x47>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA234_MAIN_GPIO(Z, 1) IRQ_TYPE_EDGE_FALLING>;
        ports {
          #address-cells = <1>;
          #size-cells = <0>;
          port@0 {
            reg = <0>;
            cc_ss: endpoint {
              remote-endpoint = <&con_ss>;
            };
          };
          port@1 {
            reg = <1>;
            cc_role: endpoint {
              remote-endpoint = <&otg_role>;
            };
          };
        };
      };
    };
    / {
      connector {
        compatible = "usb-c-connector";
        label = "USB-C";
        data-role = "dual";
        ports {
          #address-cells = <1>;
          #size-cells = <0>;
          port@0 {
            reg = <0>;
            con_hs: endpoint {
              remote-endpoint = <&otg_hs>;
            };
          };
          port@1 {
            reg = <1>;
            con_ss: endpoint {
              remote-endpoint = <&cc_ss>;
            };
          };
        };
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      port {
        #address-cells = <1>;
        #size-cells = <0>;
        otg_hs: endpoint@0 {
          reg = <0>;
          remote-endpoint = <&con_hs>;
        };
        otg_role: endpoint@1 {
          reg = <1>;
          remote-endpoint = <&cc_role>;
        };
      };
    };

- name: orin-nano-two-cameras
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0005.dts
  edit: |
    &cam_i2c {
      status = "okay";
    };
    / {
      cam_clk: clock-camera {
        compatible = "fixed-clock";
        #clock-cells = <0>;
        clock-frequency = <24000000>;
      };
      cam_2v8: regulator-cam-2v8 {
        compatible = "regulator-fixed";
        regulator-name = "CAM_2V8";
        regulator-min-microvolt = <2800000>;
        regulator-max-microvolt = <2800000>;
        vin-supply = <&vdd_5v0_sys>;
      };
      cam_1v8: regulator-cam-1v8 {
        compatible = "regulator-fixed";
        regulator-name = "CAM_1V8";
        regulator-min-microvolt = <1800000>;
        regulator-max-microvolt = <1800000>;
        vin-supply = <&vdd_5v0_sys>;
      };
      cam_1v2: regulator-cam-1v2 {
        compatible = "regulator-fixed";
        regulator-name = "CAM_1V2";
        regulator-min-microvolt = <1200000>;
        regulator-max-microvolt = <1200000>;
        vin-supply = <&cam_1v8>;
      };
      i2c-mux-camera {
        compatible = "i2c-mux-gpio";
        i2c-parent = <&cam_i2c>;
        mux-gpios = <&gpio_aon TEGRA234_AON_GPIO(CC, 3) GPIO_ACTIVE_HIGH>;
        #address-cells = <1>;
        #size-cells = <0>;
        i2c@0 {
          reg = <0>;
          #address-cells = <1>;
          #size-cells = <0>;
          camera@10 {
            compatible = "sony,imx219";
            reg = <0x10>;
            clocks = <&cam_clk>;
            VANA-supply = <&cam_2v8>;
            VDIG-supply = <&cam_1v8>;
            VDDL-supply = <&cam_1v2>;
            reset-gpios = <&gpio TEGRA234_MAIN_GPIO(H, 6) GPIO_ACTIVE_HIGH>;
            port {
              endpoint {
                data-lanes = <1 2>;
                clock-noncontinuous;
                link-frequencies = /bits/ 64 <456000000>;
              };
            };
          };
        };
        i2c@1 {
          reg = <1>;
          #address-cells = <1>;
          #size-cells = <0>;
          camera@10 {
            compatible = "sony,imx219";
            reg = <0x10>;
            clocks = <&cam_clk>;
            VANA-supply = <&cam_2v8>;
            VDIG-supply = <&cam_1v8>;
            VDDL-supply = <&cam_1v2>;
            reset-gpios = <&gpio TEGRA234_MAIN_GPIO(AC, 0) GPIO_ACTIVE_HIGH>;
            port {
              endpoint {
                data-lanes = <1 2>;
                clock-noncontinuous;
                link-frequencies = /bits/ 64 <456000000>;
              };
            };
          };
        };
      };
    };

- name: agx-orin-second-fan-with-tach
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    / {
      vdd_fan: regulator-vdd-fan {
        compatible = "regulator-fixed";
        regulator-name = "VDD_FAN";
        regulator-min-microvolt = <12000000>;
        regulator-max-microvolt = <12000000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Q, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
      };
      pwm-fan-case {
        compatible = "pwm-fan";
        pwms = <&pwm1 0 40000>;
        fan-supply = <&vdd_fan>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA234_MAIN_GPIO(Q, 6) IRQ_TYPE_EDGE_FALLING>;
        pulses-per-revolution = <2>;
        cooling-levels = <0 128 255>;
        #cooling-cells = <2>;
      };
    };

- name: agx-orin-no-type-c-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    /delete-node/ &{/bus@0/i2c@c240000/typec@8};
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      role-switch-default-mode = "peripheral";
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

- name: agx-orin-c5-x4-and-c4-reversed
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      num-lanes = <4>;
      max-link-speed = <3>;
      phys = <&p2u_nvhs_0>, <&p2u_nvhs_1>, <&p2u_nvhs_2>, <&p2u_nvhs_3>;
      phy-names = "p2u-0", "p2u-1", "p2u-2", "p2u-3";
    };
    &{/bus@0/pcie@14160000} {
      phys = <&p2u_hsio_7>, <&p2u_hsio_6>, <&p2u_hsio_5>, <&p2u_hsio_4>;
      phy-names = "p2u-0", "p2u-1", "p2u-2", "p2u-3";
    };

- name: agx-orin-rails-share-enable
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    / {
      vbus_front: regulator-vbus-front {
        compatible = "regulator-fixed";
        regulator-name = "VBUS_FRONT";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Q, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
      vbus_rear: regulator-vbus-rear {
        compatible = "regulator-fixed";
        regulator-name = "VBUS_REAR";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&gpio TEGRA234_MAIN_GPIO(Q, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      vbus-supply = <&vbus_front>;
    };
    &{/bus@0/padctl@3520000/ports/usb2-3} {
      vbus-supply = <&vbus_rear>;
    };

- name: xavier-nx-c5-endpoint
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      status = "disabled";
    };
    &{/bus@0/pcie-ep@141a0000} {
      status = "okay";
    };

- name: xavier-nx-full-otg
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    / {
      vbus_otg: regulator-vbus-otg {
        compatible = "regulator-fixed";
        regulator-name = "VBUS_OTG";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        gpio = <&gpio TEGRA194_MAIN_GPIO(Q, 5) GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_5v0_sys>;
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-0} {
      vbus-supply = <&vbus_otg>;
      connector {
        id-gpios = <&gpio TEGRA194_MAIN_GPIO(Q, 6) GPIO_ACTIVE_HIGH>;
      };
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-2}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-2";
    };

- name: xavier-nx-active-low-vbus
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    / {
      vbus_host: regulator-vbus-host {
        compatible = "regulator-fixed";
        regulator-name = "VBUS_HOST";
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>;
        vin-supply = <&vdd_5v0_sys>;
        gpio = <&gpio TEGRA194_MAIN_GPIO(R, 0) GPIO_ACTIVE_LOW>;
      };
    };
    &{/bus@0/padctl@3520000/ports/usb2-1} {
      vbus-supply = <&vbus_host>;
    };
    &{/bus@0/padctl@3520000/ports/usb2-2} {
      vbus-supply = <&vbus_host>;
    };

- name: xavier-nx-expander-irq-and-hogs
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    &gen2_i2c {
      status = "okay";
      carrier_exp: gpio@21 {
        compatible = "ti,tca6416";
        reg = <0x21>;
        gpio-controller;
        #gpio-cells = <2>;
        vcc-supply = <&vdd_3v3_sys>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA194_MAIN_GPIO(Q, 5) IRQ_TYPE_LEVEL_LOW>;
        interrupt-controller;
        #interrupt-cells = <2>;
        hub-reset-hog {
          gpio-hog;
          gpios = <0 GPIO_ACTIVE_LOW>;
          output-low;
        };
        spare-hog {
          gpio-hog;
          gpios = <15 GPIO_ACTIVE_HIGH>;
          output-low;
          status = "disabled";
        };
      };
    };
    / {
      vdd_3v3_m2: regulator-vdd-3v3-m2 {
        compatible = "regulator-fixed";
        regulator-name = "VDD_3V3_M2";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        gpio = <&carrier_exp 15 GPIO_ACTIVE_HIGH>;
        enable-active-high;
        vin-supply = <&vdd_3v3_sys>;
      };
    };
    &{/bus@0/pcie@141a0000} {
      vpcie3v3-supply = <&vdd_3v3_m2>;
    };

- name: xavier-no-esata
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@14100000} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-3} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb2-3} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-3} {
      status = "disabled";
    };
    &{/bus@0/padctl@3520000/ports/usb3-3} {
      status = "disabled";
    };
    &vdd_5v_sata {
      status = "disabled";
    };
    &{/bus@0/usb@3610000} {
      phys = <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/bus@0/padctl@3520000/pads/usb2/lanes/usb2-1}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-0}>, <&{/bus@0/padctl@3520000/pads/usb3/lanes/usb3-2}>;
      phy-names = "usb2-0", "usb2-1", "usb3-0", "usb3-2";
    };

- name: xavier-slot-rails-always-on
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/pcie@141a0000} {
      /delete-property/ vpcie3v3-supply;
      /delete-property/ vpcie12v-supply;
      supports-clkreq;
    };
    /delete-node/ &vdd_3v3_pcie;
    /delete-node/ &vdd_12v_pcie;

- name: tx2-pcie-2-1-1-2
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/pcie@10003000} {
      pci@1,0 {
        nvidia,num-lanes = <2>;
      };
      pci@2,0 {
        nvidia,num-lanes = <1>;
        status = "okay";
      };
      pci@3,0 {
        nvidia,num-lanes = <1>;
        status = "okay";
      };
    };
    &{/padctl@3520000/pads/usb3/lanes/usb3-0} {
      status = "disabled";
    };
    &{/padctl@3520000/pads/usb3/lanes/usb3-1} {
      status = "disabled";
    };
    &{/padctl@3520000/pads/usb3/lanes/usb3-2} {
      status = "disabled";
    };
    &{/padctl@3520000/ports/usb3-0} {
      status = "disabled";
    };
    &{/usb@3530000} {
      phys = <&{/padctl@3520000/pads/usb2/lanes/usb2-0}>, <&{/padctl@3520000/pads/usb2/lanes/usb2-1}>;
      phy-names = "usb2-0", "usb2-1";
    };

- name: tx2-no-expanders
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &exp1 {
      status = "disabled";
    };
    &exp2 {
      status = "disabled";
    };
    &vdd_hdmi {
      /delete-property/ gpio;
      /delete-property/ enable-active-high;
      regulator-always-on;
    };

- name: tx1-sata-lane-as-usb3
  board: arch/arm64/boot/dts/nvidia/tegra210-p2371-2180.dts
  edit: |
    &{/sata@70020000} {
      status = "disabled";
    };
    &{/padctl@7009f000/pads/sata/lanes/sata-0} {
      nvidia,function = "usb3-ss";
    };
    &{/padctl@7009f000/ports/usb3-3} {
      status = "okay";
      nvidia,usb2-companion = <3>;
    };
    &{/usb@70090000} {
      phys = <&{/padctl@7009f000/pads/usb2/lanes/usb2-0}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-1}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-2}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-3}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-6}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-5}>, <&{/padctl@7009f000/pads/sata/lanes/sata-0}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb2-3", "usb3-0", "usb3-1", "usb3-3";
    };

- name: nano-second-superspeed-port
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

- name: nano-can-on-spi
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    / {
      can_osc: clock-can {
        compatible = "fixed-clock";
        #clock-cells = <0>;
        clock-frequency = <16000000>;
      };
    };
    &{/spi@7000d400} {
      status = "okay";
      can@0 {
        compatible = "microchip,mcp2515";
        reg = <0>;
        spi-max-frequency = <10000000>;
        clocks = <&can_osc>;
        interrupt-parent = <&gpio>;
        interrupts = <TEGRA_GPIO(Z, 0) IRQ_TYPE_LEVEL_LOW>;
        vdd-supply = <&vdd_3v3_sys>;
        xceiver-supply = <&vdd_5v0_sys>;
      };
    };

- name: tk1-sata-lane-as-usb3
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/sata@70020000} {
      status = "disabled";
    };
    &vdd_5v0_sata {
      status = "disabled";
    };
    &vdd_12v0_sata {
      status = "disabled";
    };
    &{/padctl@7009f000/pads/sata/lanes/sata-0} {
      nvidia,function = "usb3-ss";
    };
    &{/padctl@7009f000/ports/usb3-1} {
      status = "okay";
      nvidia,usb2-companion = <1>;
    };
    &{/usb@70090000} {
      phys = <&{/padctl@7009f000/pads/usb2/lanes/usb2-0}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-1}>, <&{/padctl@7009f000/pads/usb2/lanes/usb2-2}>, <&{/padctl@7009f000/pads/pcie/lanes/pcie-0}>, <&{/padctl@7009f000/pads/sata/lanes/sata-0}>;
      phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1";
    };

- name: beaver-pcie-4-1-1
  board: arch/arm/boot/dts/nvidia/tegra30-beaver.dts
  edit: |
    &{/pcie@3000} {
      pci@1,0 {
        nvidia,num-lanes = <4>;
      };
      pci@2,0 {
        nvidia,num-lanes = <1>;
        status = "okay";
      };
      pci@3,0 {
        nvidia,num-lanes = <1>;
      };
    };

- name: rock5b-sata-instead-of-pcie
  board: arch/arm64/boot/dts/rockchip/rk3588-rock-5b.dts
  edit: |
    &pcie2x1l2 {
      status = "disabled";
    };
    &sata0 {
      status = "okay";
    };

- name: rock3a-pcie3-bifurcated
  board: arch/arm64/boot/dts/rockchip/rk3568-rock-3a.dts
  edit: |
    &pcie30phy {
      data-lanes = <1 2>;
    };
    &pcie3x2 {
      num-lanes = <1>;
    };
    &pcie3x1 {
      num-lanes = <1>;
      reset-gpios = <&gpio3 RK_PA1 GPIO_ACTIVE_HIGH>;
      vpcie3v3-supply = <&vcc3v3_pcie>;
      status = "okay";
    };
