# Warnings of `bringup check` on the stock boards of Linux 6.12, in two random samples. One is true where Linux does what
# it says, and something that the tree describes is lost. The labels are model-labelled from the kernel source.
# `severity` is what the finding is with the present rules, which were fixed with these in view.

# The sample that docs/conformance.md reports: 40 of the 160 warnings, out of 184, that the other sample does not have.
# They were sorted by board, ID and node, and drawn with Python's `random.Random(20261220).sample`.

- board: arch/arm/boot/dts/renesas/r8a7745-iwg22d-sodimm.dts
  id: enable-polarity
  node: /regulator-vccq-panel
  isTrue: true
  reason: gpiolib-of.c logs that it ignores the flag, and takes the line for active-high.
  severity: warning

- board: arch/arm/boot/dts/broadcom/bcm2711-rpi-400.dts
  id: gpio-conflict
  node: /gpio-poweroff
  isTrue: true
  reason: The regulator takes the line first, and gpio-poweroff.c does not ask to share it.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx53-tx53-x13x.dts
  id: gpio-conflict
  node: /soc/bus@50000000/i2c@53fec000
  isTrue: true
  reason: Both adapters ask for the lines in i2c-core-base.c, and the second goes without bus recovery.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6dl-yapp4-hydra.dts
  id: gpio-conflict
  node: /soc/bus@2100000/i2c@21a8000/oled@3d
  isTrue: false
  reason: The displays are alternatives. ssd1307fb.c frees the line when its chip does not answer, so the fitted one gets it.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-yapp4-pegasus.dts
  id: gpio-conflict
  node: /soc/bus@2100000/i2c@21a8000/oled@3d
  isTrue: false
  reason: The displays are alternatives. ssd1307fb.c frees the line when its chip does not answer, so the fitted one gets it.
  severity: warning

- board: arch/arm/boot/dts/st/ste-hrefprev60-stuib.dts
  id: gpio-conflict
  node: /soc/i2c@80110000/bu21013_tp@5d
  isTrue: false
  reason: The board's file says that only one of the two is used, and a failed probe frees the line.
  severity: warning

- board: arch/powerpc/boot/dts/fsl/p1020rdb.dts
  id: malformed-property
  node: /soc@ffe00000/mdio@24000/ethernet-phy@0
  isTrue: true
  reason: The interrupt cannot be parsed, so the PHY does without it.
  severity: warning

- board: arch/arm/boot/dts/broadcom/bcm2837-rpi-cm3-io3.dts
  id: merged-nodes
  node: /fixed-regulator
  isTrue: true
  reason: Both labels lead to one rail, at the later voltage.
  severity: warning

- board: arch/arm64/boot/dts/renesas/r8a774a1-hihope-rzg2m-ex-mipi-2.1.dts
  id: merged-nodes
  node: /1p8v
  isTrue: true
  reason: Both labels lead to one rail, at the later voltage.
  severity: warning

- board: arch/arm64/boot/dts/renesas/r8a774c0-ek874-mipi-2.1.dts
  id: merged-nodes
  node: /2p8v
  isTrue: false
  reason: The two rails differ only in name.
  severity: note

- board: arch/arm64/boot/dts/socionext/uniphier-ld11-global.dts
  id: merged-nodes
  node: /reg-fixed
  isTrue: true
  reason: Both labels lead to one rail, at the later voltage.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3328-evb.dts
  id: misspelt-property
  node: /ethernet@ff550000
  isTrue: true
  reason: Nothing reads the property, and the node lacks the right one.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-icore-mipi.dts
  id: names-mismatch
  node: /soc/bus@2100000/ethernet@2188000
  isTrue: false
  reason: The clock is optional in fec_main.c, and mach-imx6q.c sets the reference up where it is absent.
  severity: warning

- board: arch/arm64/boot/dts/qcom/qcs8550-aim300-aiot.dts
  id: parent-disabled
  node: /soc@0/display-subsystem@ae00000/dsi@ae94000
  isTrue: true
  reason: The display subsystem's driver makes the devices under it, and never probes.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3399-gru-scarlet-dumo.dts
  id: parent-disabled
  node: /syscon@ff770000/usb2phy@e460/host-port
  isTrue: true
  reason: No driver binds to the parent, so the port is never registered.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-ds110jv10.dts
  id: pin-conflict
  node: /gpio-leds-hdd-21-1
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-ds210.dts
  id: pin-conflict
  node: /gpio-leds-hdd-21-2
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-ds212j.dts
  id: pin-conflict
  node: /gpio-leds-hdd-21-2
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-ds409.dts
  id: pin-conflict
  node: /ocp@f1000000/sata@80000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/marvell/kirkwood-pogo_e02.dts
  id: pin-conflict
  node: /regulators
  isTrue: false
  reason: The controller has muxed the pin already, and the regulator probes though the plain bus above it does not.
  severity: note

- board: arch/arm/boot/dts/marvell/kirkwood-rd88f6192.dts
  id: pin-conflict
  node: /regulators
  isTrue: false
  reason: The controller has muxed the pin already, and the regulator probes though the plain bus above it does not.
  severity: note

- board: arch/arm/boot/dts/microchip/at91sam9263ek.dts
  id: pin-conflict
  node: /ahb/apb/mmc@fff80000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx53-tx53-x03x.dts
  id: pin-conflict
  node: /regulator-usbotg-vbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6dl-tx6u-8033.dts
  id: pin-conflict
  node: /regulator-usbotg-vbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6dl-tx6u-811x.dts
  id: pin-conflict
  node: /regulator-usbotg-vbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6dl-victgo.dts
  id: pin-conflict
  node: /soc/bus@2100000/ethernet@2188000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-gw5400-a.dts
  id: pin-conflict
  node: /pps
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-hummingboard-emmc-som-v15.dts
  id: pin-conflict
  node: /soc/bus@2000000/can@2090000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-tx6q-1020.dts
  id: pin-conflict
  node: /regulator-usbotg-vbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6q-tx6q-1036.dts
  id: pin-conflict
  node: /regulator-usbotg-vbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/nxp/imx/imx6ul-tx6ul-0010.dts
  id: pin-conflict
  node: /regulator-usbotgvbus
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3566-box-demo.dts
  id: pin-conflict
  node: /spdif@fe460000
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3588s-orangepi-5.dts
  id: pin-conflict
  node: /leds
  isTrue: true
  reason: Both default states have the pin, and pin_request in pinmux.c refuses a second owner.
  severity: warning

- board: arch/arm/boot/dts/qcom/qcom-ipq4019-ap.dk07.1-c1.dts
  id: stray-override
  node: /soc/pci@40000000
  isTrue: true
  reason: The real node stays disabled.
  severity: warning

- board: arch/arm/boot/dts/aspeed/aspeed-bmc-arm-stardragon4800-rep2.dts
  id: supplier-disabled
  node: /iio-hwmon
  isTrue: true
  reason: iio-hwmon never probes, so the board's voltages are not monitored.
  severity: warning

- board: arch/arm/boot/dts/aspeed/aspeed-bmc-opp-zaius.dts
  id: supplier-disabled
  node: /iio-hwmon
  isTrue: true
  reason: iio-hwmon never probes, so the board's voltages are not monitored.
  severity: warning

- board: arch/arm64/boot/dts/marvell/cn9131-cf-solidwan.dts
  id: supplier-disabled
  node: /cp0/config-space@f2000000/utmi@580000/usb-phy@1
  isTrue: true
  reason: The USB core goes on without the PHY, though the board seems to want only SuperSpeed there.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3326-anbernic-rg351v.dts
  id: supplier-disabled
  node: /syscon@ff2c0000/usb2phy@100/otg-port
  isTrue: true
  reason: The dwc2 driver goes on without the PHY.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3326-odroid-go3.dts
  id: supplier-disabled
  node: /syscon@ff2c0000/usb2phy@100/otg-port
  isTrue: true
  reason: The dwc2 driver goes on without the PHY.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3399-pinebook-pro.dts
  id: supply-voltage
  node: /pcie@f8000000
  isTrue: false
  reason: The rail is declared wrongly, but pcie-rockchip-host.c only switches it on.
  severity: warning

# The other sample: 40 of the 257 warnings that looser rules gave.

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
  severity: warning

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

# No sample: every warning of the rules for disabled controllers, cable detectors, ports' rails and INTx, on any chip.

- board: arch/arm/boot/dts/marvell/dove-sbc-a510.dts
  id: supply-misplaced
  node: /mbus/internal-regs/usb-host@50000
  isTrue: true
  reason: ehci-orion.c asks for no regulator, so the switch is never turned on.
  severity: warning

- board: arch/arm64/boot/dts/marvell/cn9130-cf-base.dts
  id: supply-misplaced
  node: /cp0/config-space@f2000000/usb@500000
  isTrue: true
  reason: Neither xhci-plat.c nor xhci-mvebu.c asks for a regulator, so the switch is never turned on.
  severity: warning

- board: arch/arm64/boot/dts/marvell/cn9130-cf-pro.dts
  id: supply-misplaced
  node: /cp0/config-space@f2000000/usb@500000
  isTrue: true
  reason: Neither xhci-plat.c nor xhci-mvebu.c asks for a regulator, so the switch is never turned on.
  severity: warning

- board: arch/arm/boot/dts/rockchip/rk3188-bqedison2qc.dts
  id: supply-never-enabled
  node: /usb-otg-regulator
  isTrue: true
  reason: No node names the regulator, so fixed.c drives its line to off and leaves it there.
  severity: warning

- board: arch/arm64/boot/dts/freescale/imx8mp-icore-mx8mp-edimm2.2.dts
  id: supply-never-enabled
  node: /regulator-usb1
  isTrue: true
  reason: No node names the regulator, so fixed.c drives its line to off and leaves it there.
  severity: warning

- board: arch/arm64/boot/dts/freescale/imx8mq-pico-pi.dts
  id: supply-never-enabled
  node: /regulator-usb-otg-vbus
  isTrue: true
  reason: No node names the regulator, so fixed.c drives its line to off and leaves it there.
  severity: warning

- board: arch/arm64/boot/dts/mediatek/mt8390-genio-700-evk.dts
  id: supply-never-enabled
  node: /regulator-8
  isTrue: true
  reason: No node names the regulator, so fixed.c drives its line to off and leaves it there.
  severity: warning

- board: arch/arm64/boot/dts/mediatek/mt8390-genio-700-evk.dts
  id: supply-never-enabled
  node: /regulator-9
  isTrue: true
  reason: No node names the regulator, so fixed.c drives its line to off and leaves it there.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3588-jaguar.dts
  id: supply-never-enabled
  node: /vcc-5v0-usb-c1-regulator
  isTrue: false
  reason: The rail does stay off, but the controller of its connector is disabled too, so nothing is lost.
  severity: warning

- board: arch/arm64/boot/dts/rockchip/rk3588-jaguar.dts
  id: supply-never-enabled
  node: /vcc-5v0-usb-c2-regulator
  isTrue: false
  reason: The rail does stay off, but the controller of its connector is disabled too, so nothing is lost.
  severity: warning

- board: arch/arm64/boot/dts/allwinner/sun50i-a64-pinebook.dts
  id: controller-left-disabled
  node: /soc/usb@1c19000
  isTrue: true
  reason: The node keeps the status of the chip's file, so no device is made of it and its dr_mode is lost.
  severity: warning

- board: arch/arm64/boot/dts/freescale/imx8mq-hummingboard-pulse.dts
  id: cable-detector-unused
  node: /soc@0/usb@38100000
  isTrue: true
  reason: Without usb-role-switch, drd.c registers no role switch for the Type-C port manager to set.
  severity: warning

- board: arch/arm64/boot/dts/freescale/imx8mq-librem5-devkit.dts
  id: cable-detector-unused
  node: /soc@0/usb@38100000
  isTrue: true
  reason: Without usb-role-switch, drd.c registers no role switch for the Type-C port manager to set.
  severity: warning

- board: arch/mips/boot/dts/brcm/bcm97425svmb.dts
  id: pci-intx-partial
  node: /pcie@8b20000
  isTrue: true
  reason: All four entries are written for INTA, so of_irq_parse_pci finds none for the other pins.
  severity: warning

- board: arch/mips/boot/dts/brcm/bcm97435svmb.dts
  id: pci-intx-partial
  node: /pcie@8b20000
  isTrue: true
  reason: All four entries are written for INTA, so of_irq_parse_pci finds none for the other pins.
  severity: warning
