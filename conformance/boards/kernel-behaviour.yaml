# Where Linux's answer is easy to get wrong: what it refuses, what it lets pass, and with which errno. Model-labelled from
# the source of Linux 6.12. `edit` is appended to a stock board; `findings` are its new errors and warnings; `devices`
# gives each fate, with the errno of a failure. With `fixed`, `bringup fix` must restore the stock board's verdict.

- name: gpio-regulator-sound
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
        regulator-min-microvolt = <3000000>;
        regulator-max-microvolt = <3300000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings: []
  devices:
    /regulator-slot: up
    /bus@0/pcie@14160000: up

- name: gpio-parent-with-a-bad-trigger
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { interrupts = <0 56 5>, <0 57 4>, <0 58 4>, <0 59 4>; };
  findings:
    - warning interrupt-trigger-unsupported /bus@0/gpio@c2f0000
  devices:
    /bus@0/gpio@c2f0000: up

- name: gpio-parents-with-a-cell-too-many
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { interrupts = <0 56 4>, <0 57 4>, <0 58 4>, <0 59 4>, <4>; };
  findings:
    - warning malformed-property /bus@0/gpio@c2f0000
  devices:
    /bus@0/gpio@c2f0000: up

- name: gpio-lines-at-no-address
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { reg = <0 0xc2f0000 0 0x1000>, <1 0xc2f1000 0 0x1000>; };
  findings:
    - error wrong-address /bus@0/gpio@c2f0000
  devices:
    /bus@0/gpio@c2f0000: failed EFAULT

- name: gpio-ranges-on-the-other-pin-controller
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &gpio { gpio-ranges = <&pinmux_aon 0 0 169>; };
  findings:
    - error bad-specifier /bus@0/gpio@2200000
  devices:
    /regulator-vdd-3v3-pcie: failed EINVAL
    /regulator-vdd-hdmi: up
  fixed: true

- name: gpio-ranges-cut-short
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { gpio-ranges = "text"; };
  findings: []
  devices:
    /bus@0/gpio@c2f0000: up

- name: gpio-controller-with-no-cells
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { #gpio-cells = <0>; };
  findings:
    - error wrong-constant /bus@0/gpio@c2f0000
  devices:
    /regulator-vdd-3v3-pcie: deferred
  fixed: true

- name: gpio-connector-with-an-empty-list
  board: arch/arm64/boot/dts/nvidia/tegra194-p3509-0000+p3668-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb2-0/connector} { vbus-gpios; };
  findings:
    - error resource-not-listed /bus@0/padctl@3520000/ports/usb2-0/connector
  devices:
    /bus@0/padctl@3520000/ports/usb2-0/connector: failed ENODEV

- name: fan-with-a-hole-for-a-pwm
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/pwm-fan} { pwms = <0>; };
  findings:
    - error resource-not-listed /pwm-fan
  devices:
    /pwm-fan: failed ENOENT

- name: fan-with-its-pwm-twice
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/pwm-fan} { pwms = <&{/bus@0/pwm@32a0000} 0 45334>, <&{/bus@0/pwm@32a0000} 0 45334>; };
  findings: []
  devices:
    /pwm-fan: assumed

- name: fan-on-a-pwm-with-no-cells
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/pwm@32a0000} { #pwm-cells = <0>; };
  findings:
    - error provider-redefined /bus@0/pwm@32a0000
  devices:
    /pwm-fan: failed EINVAL

- name: regulator-with-a-word-for-a-compatible
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} { compatible = "fixed"; };
  findings:
    - error wrong-compatible /regulator-vdd-3v3-pcie
  devices:
    /bus@0/pcie@140a0000: deferred
  fixed: true

- name: xusb-wake-interrupt-with-a-bad-trigger
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &xusb_padctl { interrupts = <0 167 5>; };
  findings:
    - error interrupt-trigger-unsupported /bus@0/padctl@3520000
  devices:
    /bus@0/usb@3610000: failed EINVAL

- name: xusb-interrupt-cut-short
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/usb@3610000} { interrupts = <0 163 4>, <0 164>; };
  findings:
    - error malformed-property /bus@0/usb@3610000
  devices:
    /bus@0/usb@3610000: failed ENXIO

- name: xusb-domains-with-a-cell-too-many
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/usb@3610000} { power-domains = <&bpmp 12>, <&bpmp 10>, <9999>; };
  findings:
    - error malformed-property /bus@0/usb@3610000
  devices:
    /bus@0/usb@3610000: failed EFAULT

- name: xusb-device-domains-cut-short
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/usb@3550000} { power-domains = <&bpmp 11>, <&bpmp>; };
  findings:
    - error malformed-property /bus@0/usb@3550000
  devices:
    /bus@0/usb@3550000: failed ENODEV

- name: xusb-as-its-own-pad-controller
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/usb@3610000} { nvidia,xusb-padctl = <&{/bus@0/usb@3610000}>; };
  findings:
    - error xusb-padctl-missing /bus@0/usb@3610000
  devices:
    /bus@0/usb@3610000: deferred
  fixed: true

- name: one-way-link-to-a-failed-device
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} { /delete-property/ regulator-name; port { far: endpoint { }; }; };
    &{/bus@0/pwm@32a0000} { port { endpoint { remote-endpoint = <&far>; }; }; };
  findings:
    - error fixed-regulator-unnamed /regulator-vdd-3v3-pcie
  devices:
    /bus@0/pwm@32a0000: deferred

- name: count-of-lines-taken-for-a-phandle
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/regulator-vdd-3v3-pcie} { /delete-property/ regulator-name; phandle = <5000>; };
    &{/bus@0/pwm@32a0000} { nr-gpios = <5000>; };
  findings:
    - error fixed-regulator-unnamed /regulator-vdd-3v3-pcie
  devices:
    /bus@0/pwm@32a0000: deferred

- name: pad-controller-with-an-empty-compatible
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &xusb_padctl { compatible; };
  findings:
    - error wrong-compatible /bus@0/padctl@3520000
  devices:
    /bus@0/usb@3610000: deferred

- name: switched-regulator-whose-input-has-an-empty-compatible
  board: arch/arm64/boot/dts/nvidia/tegra234-p3740-0002+p3701-0008.dts
  edit: |
    / { rail: regulator-new { compatible; regulator-name = "new"; }; };
    &{/regulator-vdd-3v3-wifi} { vin-supply = <&rail>; /delete-property/ regulator-boot-on; };
  findings:
    - error not-a-provider /regulator-vdd-3v3-wifi
  devices:
    /regulator-vdd-3v3-wifi: up

- name: gpio-connector-with-an-empty-id-line
  board: arch/arm64/boot/dts/nvidia/tegra186-p2771-0000.dts
  edit: |
    &{/padctl@3520000/ports/usb2-0/connector} { id-gpios; };
  findings:
    - warning xusb-role-never-set /padctl@3520000/ports/usb2-0/connector
  devices:
    /padctl@3520000/ports/usb2-0/connector: assumed

- name: gpio-controller-with-a-word-for-a-compatible
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &gpio_aon { compatible = "gpio"; };
  findings:
    - error wrong-compatible /bus@0/gpio@c2f0000
  devices:
    /regulator-vdd-3v3-pcie: deferred

- name: gpio-regulator-unnamed
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error gpio-regulator-unnamed /regulator-slot
  devices:
    /regulator-slot: failed ENOMEM
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: gpio-regulator-with-unreadable-lines
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio 3>;
        states = <3000000 0>, <3300000 1>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error malformed-property /regulator-slot
  devices:
    /regulator-slot: failed ENOMEM
    /bus@0/pcie@14160000: deferred

- name: gpio-regulator-without-states
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error resource-not-listed /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred

- name: gpio-regulator-lowest-alone
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
        regulator-min-microvolt = <3000000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: gpio-regulator-highest-alone
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
        regulator-max-microvolt = <3300000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: gpio-regulator-limits-reversed
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3000000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: gpio-regulator-limits-between-states
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3000000 0>, <3300000 1>;
        regulator-min-microvolt = <3100000>;
        regulator-max-microvolt = <3200000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred

- name: gpio-regulator-starts-in-no-state
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3300000 0>;
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: gpio-regulator-starts-outside-limits
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        states = <3300000 0>, <5000000 1>;
        regulator-min-microvolt = <3000000>;
        regulator-max-microvolt = <3600000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings: []
  devices:
    /regulator-slot: up
    /bus@0/pcie@14160000: up

- name: gpio-regulator-current-outside-limits
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-gpio";
        regulator-name = "slot";
        gpios = <&gpio TEGRA234_MAIN_GPIO(H, 1) GPIO_ACTIVE_HIGH>;
        regulator-type = "current";
        states = <500000 0>, <900000 1>;
        regulator-max-microamp = <100000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred

- name: fixed-regulator-lowest-current-alone
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      slot_rail: regulator-slot {
        compatible = "regulator-fixed";
        regulator-name = "slot";
        regulator-min-microamp = <500000>;
      };
    };
    &{/bus@0/pcie@14160000} { vpcie3v3-supply = <&slot_rail>; };
  findings:
    - error regulator-constraints /regulator-slot
  devices:
    /regulator-slot: failed EINVAL
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: unswitched-regulator-waits-for-its-input
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      input: regulator-input { compatible = "regulator-fixed"; regulator-name = "input"; status = "disabled"; };
      regulator-output { compatible = "regulator-fixed"; regulator-name = "output"; vin-supply = <&input>; };
    };
  findings:
    - error supplier-disabled /regulator-input
  devices:
    /regulator-output: deferred
  fixed: true

- name: supply-points-at-no-node
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/padctl@3520000} { vclamp-usb-supply = <0xdead>; };
  findings:
    - warning malformed-property /bus@0/padctl@3520000
  devices:
    /bus@0/usb@3610000: up

- name: pwm-without-its-fallback
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/pwm@32a0000} { compatible = "nvidia,tegra234-pwm"; };
  findings:
    - error wrong-compatible /bus@0/pwm@32a0000
  devices:
    /bus@0/pwm@32a0000: failed ENODEV
    /pwm-fan: deferred
  fixed: true

- name: host-under-the-vendors-name
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/usb@3610000} { compatible = "nvidia,tegra194-xhci"; };
  findings:
    - error wrong-compatible /bus@0/usb@3610000
  devices:
    /bus@0/usb@3610000: failed ENODEV
    /bus@0/padctl@3520000: up
  fixed: true

- name: nano-host-under-the-vendors-name
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/usb@70090000} { compatible = "nvidia,tegra210-xhci"; };
  findings:
    - error wrong-compatible /usb@70090000
  devices:
    /usb@70090000: failed ENODEV
    /padctl@7009f000: up
  fixed: true

- name: bpmp-without-its-fallback
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bpmp} { compatible = "nvidia,tegra234-bpmp"; };
  findings:
    - error wrong-compatible /bpmp
  devices:
    /bpmp: failed ENODEV
    /bus@0/pcie@14160000: deferred
  fixed: true

- name: usb-phy-without-its-fallback
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/usb-phy@7d008000} { compatible = "nvidia,tegra124-usb-phy"; };
  findings:
    - error wrong-compatible /usb-phy@7d008000
  devices:
    /usb-phy@7d008000: failed ENODEV
    /usb@7d008000: deferred
  fixed: true

- name: pad-controller-under-the-vendors-name
  board: arch/arm64/boot/dts/nvidia/tegra194-p2972-0000.dts
  edit: |
    &{/bus@0/padctl@3520000} { compatible = "nvidia,tegra19x-xusb-padctl"; };
  findings:
    - error wrong-compatible /bus@0/padctl@3520000
  devices:
    /bus@0/padctl@3520000: failed ENODEV
  fixed: true

- name: pmc-phandle-to-a-node-without-a-driver
  board: arch/arm64/boot/dts/nvidia/tegra210-p2371-2180.dts
  edit: |
    &{/padctl@7009f000} { nvidia,pmc = <&{/apbmisc@70000800}>; };
  findings:
    - error wrong-syscon /padctl@7009f000
  devices:
    /padctl@7009f000: deferred
    /usb@70090000: deferred
  fixed: true

- name: pmc-phandle-to-another-device
  board: arch/arm64/boot/dts/nvidia/tegra210-p2371-2180.dts
  edit: |
    &{/padctl@7009f000} { nvidia,pmc = <&gpio>; };
  findings:
    - warning wrong-syscon /padctl@7009f000
  devices:
    /usb@70090000: up
  fixed: true

- name: memory-timing-one-cell-short
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/memory-controller@70019000/emc-timings-3/timing-20400000} { nvidia,emem-configuration = <0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0>; };
  findings:
    - error memory-timing-unreadable /memory-controller@70019000/emc-timings-3/timing-20400000
  devices:
    /memory-controller@70019000: failed EOVERFLOW
  fixed: true

- name: emc-timing-without-its-table
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/external-memory-controller@7001b000/emc-timings-3/timing-20400000} { /delete-property/ nvidia,emc-configuration; };
  findings:
    - error memory-timing-unreadable /external-memory-controller@7001b000/emc-timings-3/timing-20400000
  devices:
    /external-memory-controller@7001b000: failed EINVAL
  fixed: true

- name: memory-timing-short-for-another-ram-code
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &mc {
      emc-timings-1 {
        nvidia,ram-code = <1>;
        timing-12750000 { clock-frequency = <12750000>; nvidia,emem-configuration = <0>; };
      };
    };
  findings:
    - warning memory-timing-unreadable /memory-controller@70019000/emc-timings-1/timing-12750000
  devices:
    /memory-controller@70019000: up

- name: clock-left-out-and-found-by-name
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/pcie@1003000} {
      clocks = <&tegra_car TEGRA124_CLK_PCIE>, <&tegra_car TEGRA124_CLK_AFI>, <&tegra_car TEGRA124_CLK_CML0>;
      clock-names = "pex", "afi", "cml";
    };
  findings:
    - warning clock-found-by-name /pcie@1003000
  devices:
    /pcie@1003000: up
  fixed: true

- name: unknown-clock-found-by-name
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pcie@1003000} {
      clocks = <&tegra_car TEGRA210_CLK_PCIE>, <&tegra_car TEGRA210_CLK_AFI>, <&tegra_car 999>, <&tegra_car TEGRA210_CLK_CML0>;
    };
  findings:
    - warning clock-found-by-name /pcie@1003000
  devices:
    /pcie@1003000: up
  fixed: true

- name: unknown-clock-with-no-global-name
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &{/pcie@1003000} {
      clocks = <&tegra_car TEGRA210_CLK_PCIE>, <&tegra_car 999>, <&tegra_car TEGRA210_CLK_PLL_E>, <&tegra_car TEGRA210_CLK_CML0>;
    };
  findings:
    - error wrong-clock /pcie@1003000
  devices:
    /pcie@1003000: failed ENOENT
  fixed: true

- name: tegra20-pcie-without-clocks
  board: arch/arm/boot/dts/nvidia/tegra20-trimslice.dts
  edit: |
    &{/pcie@80003000} { /delete-property/ clocks; /delete-property/ clock-names; };
  findings:
    - warning clock-found-by-name /pcie@80003000
  devices:
    /pcie@80003000: up

- name: wrong-clocks-that-the-driver-never-uses
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/usb@3610000} {
      clocks = <&bpmp TEGRA234_CLK_XUSB_CORE_HOST>,
        <&bpmp TEGRA234_CLK_XUSB_FALCON>,
        <&bpmp TEGRA234_CLK_XUSB_CORE_SS>,
        <&bpmp TEGRA234_CLK_OSC>,
        <&bpmp TEGRA234_CLK_CLK_M>,
        <&bpmp TEGRA234_CLK_XUSB_FS>,
        <&bpmp 4000>,
        <&bpmp TEGRA234_CLK_CLK_M>,
        <&bpmp TEGRA234_CLK_PLLE>;
    };
  findings:
    - warning wrong-unused-clock /bus@0/usb@3610000
    - warning wrong-unused-clock /bus@0/usb@3610000
  devices:
    /bus@0/usb@3610000: up
  fixed: true

- name: wrong-clock-behind-an-unused-one
  board: arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts
  edit: |
    &{/bus@0/usb@3610000} {
      clocks = <&bpmp TEGRA234_CLK_XUSB_CORE_HOST>,
        <&bpmp TEGRA234_CLK_XUSB_FALCON>,
        <&bpmp TEGRA234_CLK_XUSB_CORE_SS>,
        <&bpmp TEGRA234_CLK_OSC>,
        <&bpmp TEGRA234_CLK_CLK_M>,
        <&bpmp TEGRA234_CLK_XUSB_FS>,
        <&bpmp TEGRA234_CLK_UTMIP_PLL>,
        <&bpmp TEGRA234_CLK_CLK_M>,
        <&bpmp TEGRA234_CLK_OSC>;
    };
  findings:
    - error wrong-clock /bus@0/usb@3610000
  devices: {}

- name: phy-whose-child-is-a-phy-too
  board: arch/arm64/boot/dts/rockchip/rk3399-rockpro64.dts
  edit: |
    &pcie_phy { dp-port { #phy-cells = <0>; }; };
  findings: []
  devices:
    /syscon@ff770000/pcie-phy: assumed

- name: empty-companion
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/padctl@3520000/ports/usb3-0} { nvidia,usb2-companion; };
  findings:
    - error xusb-companion-missing /bus@0/padctl@3520000/ports/usb3-0
  devices:
    /bus@0/padctl@3520000: failed EOVERFLOW

- name: empty-lane-count
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/pcie@14160000} { num-lanes; };
  findings:
    - error pcie-property-missing /bus@0/pcie@14160000
  devices:
    /bus@0/pcie@14160000: failed EOVERFLOW

- name: usb-phy-without-reg
  board: arch/arm/boot/dts/nvidia/tegra124-jetson-tk1.dts
  edit: |
    &{/usb-phy@7d008000} { /delete-property/ reg; };
  findings:
    - error resource-not-listed /usb-phy@7d008000
  devices:
    /usb-phy@7d008000: failed ENXIO
  fixed: true

- name: pad-tristated-with-another
  board: arch/arm64/boot/dts/nvidia/tegra210-p3450-0000.dts
  edit: |
    &pinmux {
      pinctrl-names = "default";
      pinctrl-0 = <&parked>;
      parked: parked {
        header { nvidia,pins = "pe6", "pe7"; nvidia,tristate = <1>; };
      };
    };
  findings:
    - error pad-blocks-signal /pinmux@700008d4/parked/header
  devices:
    /pwm-fan: assumed
  fixed: true

- name: probe-order-follows-what-the-driver-never-asks-for
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      broken: broken { compatible = "regulator-fixed"; #clock-cells = <0>; };
      by-extcon { compatible = "regulator-fixed"; regulator-name = "a"; extcon = <&broken>; };
      after-a-hole { compatible = "regulator-fixed"; regulator-name = "b"; clocks = <0>, <&broken>; };
      before-junk { compatible = "regulator-fixed"; regulator-name = "c"; clocks = <&broken>, <0x7777>; };
      excused { compatible = "regulator-fixed"; regulator-name = "d"; clocks = <&broken>; post-init-providers = <&broken>; };
    };
  findings:
    - error fixed-regulator-unnamed /broken
    - warning malformed-property /before-junk
  devices:
    /by-extcon: deferred
    /after-a-hole: up
    /before-junk: deferred
    /excused: up

- name: probe-waits-for-a-node-that-is-no-device
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / { bare: bare { }; };
    &{/bus@0/pwm@32a0000} { vdd-supply = <&bare>; };
  findings:
    - error not-a-provider /bus@0/pwm@32a0000
  devices:
    /bus@0/pwm@32a0000: deferred

- name: lone-power-domain-that-cannot-be-read
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    &{/bus@0/pwm@32a0000} { power-domains = <&bpmp>; };
  findings:
    - warning malformed-property /bus@0/pwm@32a0000
  devices:
    /bus@0/pwm@32a0000: up

- name: assigned-clock-of-a-disabled-provider
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / { osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <1>; status = "disabled"; }; };
    &{/bus@0/pwm@32a0000} { assigned-clocks = <&osc>; assigned-clock-rates = <1>; };
  findings:
    - error supplier-disabled /osc
  devices:
    /bus@0/pwm@32a0000: failed ENOENT

- name: cycle-that-closes-after-an-empty-entry
  board: arch/arm64/boot/dts/nvidia/tegra234-p3768-0000+p3767-0000.dts
  edit: |
    / {
      one: one { compatible = "acme,clocks"; #clock-cells = <0>; clocks = <0>, <&other>; };
      other: other { compatible = "acme,phy"; #clock-cells = <0>; clocks = <&one>; };
    };
  findings: []
  devices:
    /one: assumed
    /other: assumed

- name: power-gates-of-a-pmc-without-a-compatible
  board: arch/arm/boot/dts/nvidia/tegra124-nyan-blaze.dts
  edit: |
    &{/pmc@7000e400} { /delete-property/ compatible; };
  findings:
    - error wrong-compatible /pmc@7000e400
  devices:
    /usb@70090000: failed EINVAL
  fixed: true

- name: power-gates-of-a-misspelt-pmc
  board: arch/arm/boot/dts/nvidia/tegra124-nyan-blaze.dts
  edit: |
    &{/pmc@7000e400} { compatible = "nvidia,tegra124-pm"; };
  findings:
    - error wrong-compatible /pmc@7000e400
  devices:
    /usb@70090000: failed EINVAL
  fixed: true
