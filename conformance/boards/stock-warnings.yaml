# 40 warnings drawn at random from the 257 that `bringup check` first gave on the stock boards of Linux 6.12. One is true
# where Linux does what it says, and something that the tree describes is lost. The labels are model-labelled from the
# kernel source. `severity` is what the finding is with the present rules, which were mended with these in view.

- board: arch/arm64/boot/dts/freescale/fsl-lx2160a-tqmlx2160a-mblx2160a.dts
  id: gpio-conflict
  node: /soc/usb@3100000/hub@2
  isTrue: false
  reason: The two halves of a hub that name each other in peer-hub get one device, in onboard_usb_dev_pdevs.c.
  severity: none

- board: arch/arm64/boot/dts/qcom/x1e80100-crd.dts
  id: gpio-conflict
  node: /soc@0/soundwire@6b10000/speaker@0,1
  isTrue: false
  reason: wsa884x.c takes the line as a shared reset.
  severity: none

- board: arch/arm64/boot/dts/qcom/sm8350-sony-xperia-sagami-pdx215.dts
  id: gpio-conflict
  node: /soc@0/geniqup@ac0000/i2c@a8c000/speaker-amp@41
  isTrue: false
  reason: cs35l41.c takes EBUSY to mean that the reset is shared.
  severity: none

- board: arch/arm64/boot/dts/renesas/r8a779g2-white-hawk-single.dts
  id: interrupt-trigger-unsupported
  node: /soc/isp@fed20000
  isTrue: false
  reason: rcar-isp.c requests no interrupt.
  severity: note

- board: arch/arm64/boot/dts/mediatek/mt8195-cherry-dojo-r1.dts
  id: interrupt-trigger-unsupported
  node: /soc/pwm@1100e000
  isTrue: false
  reason: pwm-mtk-disp.c requests no interrupt.
  severity: note

- board: arch/arm64/boot/dts/mediatek/mt8195-cherry-tomato-r1.dts
  id: interrupt-trigger-unsupported
  node: /soc/pwm@1100e000
  isTrue: false
  reason: pwm-mtk-disp.c requests no interrupt.
  severity: note

- board: arch/powerpc/boot/dts/fsl/p1020rdb_36b.dts
  id: malformed-property
  node: /soc@fffe00000/mdio@24000/ethernet-phy@1
  isTrue: true
  reason: The interrupt cannot be parsed, so the PHY does without it.
  severity: warning

- board: arch/powerpc/boot/dts/fsl/p1025rdb_36b.dts
  id: malformed-property
  node: /soc@fffe00000/mdio@24000/ethernet-phy@1
  isTrue: true
  reason: The interrupt cannot be parsed, so the PHY does without it.
  severity: warning

- board: arch/powerpc/boot/dts/fsl/p1020rdb.dts
  id: malformed-property
  node: /soc@ffe00000/mdio@24000/ethernet-phy@1
  isTrue: true
  reason: The interrupt cannot be parsed, so the PHY does without it.
  severity: warning

- board: arch/arm64/boot/dts/broadcom/bcm2837-rpi-cm3-io3.dts
  id: merged-nodes
  node: /fixed-regulator
  isTrue: true
  reason: Both labels lead to one rail, at the later voltage.
  severity: warning

- board: arch/arm64/boot/dts/marvell/cn9130-cf-base.dts
  id: misspelt-property
  node: /cp0/config-space@f2000000/system-controller@440000/pinctrl
  isTrue: true
  reason: Nothing reads the property, and the node lacks the right one.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-skov-reve-mi1010ait-1cp1.dts
  id: misspelt-property
  node: /mdio/switch@0
  isTrue: true
  reason: Nothing reads the property, and the node lacks the right one.
  severity: warning

- board: arch/arm/boot/dts/aspeed/aspeed-bmc-ufispace-ncplite.dts
  id: misspelt-property
  node: /ahb/apb/bus@1e78a000/i2c@180/lm75@4f
  isTrue: true
  reason: Nothing reads the property, and the node lacks the right one.
  severity: warning

- board: arch/powerpc/boot/dts/mpc8308_p1m.dts
  id: misspelt-property
  node: /localbus@e0005000/can@1,0
  isTrue: false
  reason: The node inherits the same interrupt parent from its bus.
  severity: none

- board: arch/arm/boot/dts/axis/artpec6-devboard.dts
  id: names-mismatch
  node: /amba@0/dma@f8019000
  isTrue: false
  reason: The controller has eight channels, and each has its interrupt.
  severity: note

- board: arch/arm64/boot/dts/rockchip/rk3399-gru-scarlet-kd.dts
  id: parent-disabled
  node: /syscon@ff770000/usb2phy@e460/host-port
  isTrue: true
  reason: No driver binds to the parent, so the port is never registered.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx53-sk-imx53-atm0700d4-rgb.dts
  id: pin-conflict
  node: /spi
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/amlogic/meson-axg-jethome-jethub-j110-rev-2.dts
  id: pin-conflict
  node: /soc/bus@ffe00000/mmc@7000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx7d-pico-dwarf.dts
  id: pin-conflict
  node: /soc/bus@30800000/i2c@30a50000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3566-roc-pc.dts
  id: pin-conflict
  node: /serial@fe650000/bluetooth
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/rockchip/rk3288-r89.dts
  id: pin-conflict
  node: /ir-receiver
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3568-wolfvision-pf5.dts
  id: pin-conflict
  node: /i2c@fdd40000/rtc@51
  isTrue: false
  reason: A fixed clock is set up with no device, so its pin state is never applied.
  severity: none

- board: arch/arm64/boot/dts/rockchip/rk3368-evb-act8846.dts
  id: pin-conflict
  node: /ethernet@ff290000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-ds411slim.dts
  id: pin-conflict
  node: /ocp@f1000000/sata@80000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-pico-hobbit.dts
  id: pin-conflict
  node: /leds
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/amlogic/meson-axg-s400.dts
  id: pin-conflict
  node: /soc/bus@ffe00000/mmc@7000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/renesas/r8a7791-koelsch.dts
  id: pin-conflict
  node: /soc/pci@ee090000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/amlogic/meson-axg-jethome-jethub-j110-rev-3.dts
  id: pin-conflict
  node: /soc/bus@ffe00000/mmc@7000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/mediatek/mt8167-pumpkin.dts
  id: provider-redefined
  node: /soc/topckgen@10000000
  isTrue: false
  reason: The count is only written out again, with the same value.
  severity: none

- board: arch/arm/boot/dts/nxp/imx/imx6dl-tx6s-8034-mb7.dts
  id: pwm-conflict
  node: /backlight1
  isTrue: false
  reason: backlight1 has no compatible, so nothing asks for its PWM.
  severity: none

- board: arch/arm/boot/dts/nxp/imx/imx6qp-tx6qp-8037-mb7.dts
  id: pwm-conflict
  node: /backlight1
  isTrue: false
  reason: backlight1 has no compatible, so nothing asks for its PWM.
  severity: none

- board: arch/powerpc/boot/dts/fsl/bsc9131rdb.dts
  id: range-conflict
  node: /soc@ff700000/timer@41100
  isTrue: false
  reason: mpic.c and mpic_timer.c map their registers without claiming them.
  severity: warning

- board: arch/arm/boot/dts/marvell/armada-xp-linksys-mamba.dts
  id: stray-override
  node: /soc/internal-regs/bm@c8000
  isTrue: true
  reason: The real node stays disabled.
  severity: warning

- board: arch/arm/boot/dts/calxeda/highbank.dts
  id: supplier-disabled
  node: /soc/gpio@fff33000
  isTrue: true
  reason: sata_highbank.c logs that it cannot get the lines, and its LEDs stay dead.
  severity: note

- board: arch/arm/boot/dts/nxp/mxs/imx28-m28cu3.dts
  id: supplier-disabled
  node: /apb@80000000/apbx-bus@80040000/lradc@80050000
  isTrue: true
  reason: iio-hwmon never probes, though the board has no use for it.
  severity: note

- board: arch/arm/boot/dts/nxp/vf/vf610-cosmic.dts
  id: supplier-disabled
  node: /soc/bus@40080000/adc@400bb000
  isTrue: true
  reason: iio-hwmon never probes, though the board has no use for it.
  severity: note

- board: arch/arm/boot/dts/nxp/mxs/imx28-ts4600.dts
  id: supplier-disabled
  node: /apb@80000000/apbx-bus@80040000/lradc@80050000
  isTrue: true
  reason: iio-hwmon never probes, though the board has no use for it.
  severity: note

- board: arch/arm/boot/dts/nxp/vf/vf610-cosmic.dts
  id: supplier-disabled
  node: /soc/bus@40000000/adc@4003b000
  isTrue: true
  reason: iio-hwmon never probes, though the board has no use for it.
  severity: note

- board: arch/arm64/boot/dts/rockchip/rk3326-anbernic-rg351m.dts
  id: supplier-disabled
  node: /syscon@ff2c0000/usb2phy@100/otg-port
  isTrue: true
  reason: The dwc2 driver goes on without the PHY.
  severity: warning

- board: arch/arm/boot/dts/ti/omap/am437x-sk-evm.dts
  id: supplier-disabled
  node: /ocp@44000000/interconnect@48000000/segment@0/target-module@2a000/i2c@0/lis331dlh@18
  isTrue: false
  reason: lis3lv02d.c takes its second interrupt only from platform data.
  severity: warning
