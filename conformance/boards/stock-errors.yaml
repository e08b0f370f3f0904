# Every error that `bringup check` gives on the stock boards of Linux 6.12, and whether it is true. The labels are
# model-labelled from the kernel source; no board was booted on hardware.

- id: supplier-disabled
  node: /fpga/gpio@10014000
  isTrue: true
  reason: mmci_probe in drivers/mmc/host/mmci.c calls mmc_of_parse, whose request for cd-gpios gets
    -EPROBE_DEFER from the PL061 that never registers, so the MMC host defers for ever.
  boards:
    - arch/arm/boot/dts/arm/arm-realview-eb-11mp-bbrevd-ctrevb.dts
    - arch/arm/boot/dts/arm/arm-realview-eb-11mp-ctrevb.dts

- id: supplier-disabled
  node: /mdio-mux@18003000/mdio@0/usb3-phy@10
  isTrue: true
  reason: bcma_hcd_usb30_init in drivers/usb/host/bcma-hcd.c creates the generic-xhci device, and usb_add_hcd in
    drivers/usb/core/hcd.c then defers for ever on the unregistered PHY, though the board probably has no USB
    3 port to lose.
  boards:
    - arch/arm/boot/dts/broadcom/bcm4708-luxul-xap-1510.dts
    - arch/arm/boot/dts/broadcom/bcm4708-luxul-xwc-1000.dts
    - arch/arm/boot/dts/broadcom/bcm47081-buffalo-wzr-600dhp2.dts
    - arch/arm/boot/dts/broadcom/bcm47081-luxul-xap-1410.dts
    - arch/arm/boot/dts/broadcom/bcm47081-luxul-xwr-1200.dts
    - arch/arm/boot/dts/broadcom/bcm47081-tplink-archer-c5-v2.dts
    - arch/arm/boot/dts/broadcom/bcm47094-luxul-xap-1610.dts
    - arch/arm/boot/dts/broadcom/bcm47094-luxul-xwc-2000.dts
    - arch/arm/boot/dts/broadcom/bcm53015-meraki-mr26.dts
    - arch/arm/boot/dts/broadcom/bcm53016-dlink-dwl-8610ap.dts
    - arch/arm/boot/dts/broadcom/bcm53016-meraki-mr32.dts

- id: supplier-disabled
  node: /ahb/apb/i2c@f0018000/act8865@5b
  isTrue: false
  reason: atmci_init_slot in drivers/mmc/host/atmel-mci.c ignores the result of mmc_regulator_get_supply and
    uses a fixed OCR mask, and fw_devlink makes no link to a disabled supplier, so both hosts register.
  boards:
    - arch/arm/boot/dts/microchip/at91-sama5d3_xplained.dts

- id: pmc-core-supply-missing
  node: /pmc@7000e400
  isTrue: true
  reason: tegra_pmc_core_pd_add in drivers/soc/tegra/pmc.c gets -ENODEV from devm_pm_opp_set_regulators (an
    optional get, so no dummy, and no regulator is named core), which fails tegra_pmc_probe before any power
    domain is registered, so their consumers never probe.
  boards:
    - arch/arm/boot/dts/nvidia/tegra30-apalis-eval.dts
    - arch/arm/boot/dts/nvidia/tegra30-apalis-v1.1-eval.dts

- id: usb-channel-conflict
  node: /soc/usb@ee000000
  isTrue: true
  reason: xHCI and pci@ee0d0000 cannot both work, as rcar_gen2_phy_init in drivers/phy/renesas/phy-rcar-gen2.c
    gives a channel to one user only, although the loser actually fails earlier, with -EINVAL from pin_request
    in drivers/pinctrl/pinmux.c, because both also claim usb2_pins.
  boards:
    - arch/arm/boot/dts/renesas/r8a7790-lager.dts

- id: usb-channel-conflict
  node: /soc/usb@e6590000
  isTrue: true
  reason: HS-USB and pci@ee090000 cannot both work, as rcar_gen2_phy_init in drivers/phy/renesas/phy-rcar-gen2.c
    gives a channel to one user only, although the loser actually fails earlier, with -EINVAL from pin_request
    in drivers/pinctrl/pinmux.c, because both also claim usb0_pins.
  boards:
    - arch/arm/boot/dts/renesas/r8a7791-porter.dts

- id: supplier-disabled
  node: /soc/pwm@9510000
  isTrue: true
  reason: pwm_regulator_probe in drivers/regulator/pwm-regulator.c returns the -EPROBE_DEFER that devm_pwm_get
    gives for the disabled PWM, so the CPU's regulator never registers.
  boards:
    - arch/arm/boot/dts/st/stih418-b2199.dts

- id: supplier-disabled
  node: /clocks/sata_refclk
  isTrue: true
  reason: ahci_da850_probe in drivers/ata/ahci_da850.c fails in ahci_platform_get_resources, whose
    devm_clk_bulk_get_all gets -ENOENT for the disabled refclk.
  boards:
    - arch/arm/boot/dts/ti/davinci/da850-evm.dts

- id: supplier-disabled
  node: /soc/bus@ff63c000/system-controller@0/phy
  isTrue: true
  reason: phy_axg_pcie_probe in drivers/phy/amlogic/phy-meson-axg-pcie.c defers for ever in devm_phy_get for the
    analog PHY, though nothing is lost because both PCIe controllers are disabled.
  boards:
    - arch/arm64/boot/dts/amlogic/meson-axg-jethome-jethub-j100.dts
    - arch/arm64/boot/dts/amlogic/meson-axg-jethome-jethub-j110-rev-2.dts
    - arch/arm64/boot/dts/amlogic/meson-axg-jethome-jethub-j110-rev-3.dts

- id: supplier-disabled
  node: /soc/usb-phy@c200
  isTrue: true
  reason: usb_add_hcd in drivers/usb/core/hcd.c gets -EPROBE_DEFER from usb_phy_roothub_alloc because the
    disabled PHY never registers, so the enabled EHCI, OHCI and xHCI all defer for ever.
  boards:
    - arch/arm64/boot/dts/broadcom/bcmbca/bcm4908-netgear-raxe500.dts

- id: supplier-disabled
  node: /soc@f0000000/gpio@8b27000
  isTrue: true
  reason: pl022_probe in drivers/spi/spi-pl022.c registers a controller that uses GPIO descriptors, and
    spi_get_gpio_descs in drivers/spi/spi.c returns -EPROBE_DEFER for the chip select on the disabled bank, so
    the bus defers for ever.
  boards:
    - arch/arm64/boot/dts/hisilicon/hi3798cv200-poplar.dts

- id: supplier-disabled
  node: /soc/dsi-phy@10215000
  isTrue: true
  reason: mtk_dsi_probe in drivers/gpu/drm/mediatek/mtk_dsi.c needs the hs clock and the dphy from the disabled
    MIPI TX, and fails at devm_clk_get for hs.
  boards:
    - arch/arm64/boot/dts/mediatek/mt6795-sony-xperia-m5.dts

- id: supplier-disabled
  node: /soc/watchdog@1001c000
  isTrue: true
  reason: mt798x_wmac_init in drivers/net/wireless/mediatek/mt76/mt7915/soc.c gets -EPROBE_DEFER for the
    mandatory consys reset, whose provider is the disabled watchdog, so Wi-Fi defers for ever.
  boards:
    - arch/arm64/boot/dts/mediatek/mt7986a-rfb.dts
    - arch/arm64/boot/dts/mediatek/mt7986b-rfb.dts

- id: supplier-disabled
  node: /backlight-lcd1
  isTrue: true
  reason: pwm_backlight_probe in drivers/video/backlight/pwm_bl.c gets -EPROBE_DEFER from devm_pwm_get for the
    disabled PWM, so this second backlight defers for ever.
  boards:
    - arch/arm64/boot/dts/mediatek/mt8395-genio-1200-evk.dts

- id: xusb-role-switch-missing
  node: /padctl@7009f000/ports/usb2-0
  isTrue: true
  reason: tegra_xusb_usb2_port_parse_dt in drivers/phy/tegra/xusb.c returns -EINVAL for an otg port without
    usb-role-switch, which fails the whole pad controller's probe and leaves xHCI without PHYs.
  boards:
    - arch/arm64/boot/dts/nvidia/tegra132-norrin.dts

- id: supplier-disabled
  node: /remoteproc/glink-edge/rpm-requests/regulators-0/lvs1
  isTrue: true
  reason: rpm_reg_probe in drivers/regulator/qcom_smd-regulator.c skips the disabled lvs1, so cam-vio-vreg never
    resolves its supply and devm_regulator_get in vl53l0x_probe (drivers/iio/proximity/vl53l0x-i2c.c) defers
    for ever.
  boards:
    - arch/arm64/boot/dts/qcom/msm8998-sony-xperia-yoshino-lilac.dts

- id: supplier-disabled
  node: /soc@0/clock-controller@3380000
  isTrue: true
  reason: __genpd_dev_pm_attach in drivers/pmdomain/core.c never finds the domain of the reserved lpass_aon, so
    platform_probe defers and then times out without ever calling lpass_audio_cc_sc7280_probe.
  boards:
    - arch/arm64/boot/dts/qcom/qcm6490-fairphone-fp5.dts
    - arch/arm64/boot/dts/qcom/qcm6490-idp.dts
    - arch/arm64/boot/dts/qcom/qcm6490-shift-otter.dts
    - arch/arm64/boot/dts/qcom/qcs6490-rb3gen2.dts

- id: supplier-disabled
  node: /soc@0/phy@88e8000
  isTrue: true
  reason: dwc3_core_get_phy in drivers/usb/dwc3/core.c tolerates only -ENODEV and -ENOSYS, and the disabled QMP
    PHY gives -EPROBE_DEFER for usb3-phy, so the controller defers for ever.
  boards:
    - arch/arm64/boot/dts/qcom/sa8155p-adp.dts

- id: supplier-disabled
  node: /soc@0/clock-controller@3d90000
  isTrue: false
  reason: No driver binds to the GMU node, and its clocks are taken only by a6xx_gmu_init in
    drivers/gpu/drm/msm/adreno/a6xx_gmu.c on behalf of the GPU, which is disabled here.
  boards:
    - arch/arm64/boot/dts/qcom/sa8540p-ride.dts

- id: supplier-disabled
  node: /soc@0/remoteproc@17300000
  isTrue: true
  reason: lpi_pinctrl_probe in drivers/pinctrl/qcom/pinctrl-lpass-lpi.c defers for ever in
    devm_clk_bulk_get_optional, because the q6afe clock node is itself available but never registers under the
    disabled ADSP.
  boards:
    - arch/arm64/boot/dts/qcom/sm8250-hdk.dts

- id: fixed-regulator-with-range
  node: /vcc-sd-regulator
  isTrue: true
  reason: of_get_fixed_voltage_config in drivers/regulator/fixed.c returns -EINVAL when the minimum and maximum
    voltages differ, so this supply of the SD host never registers.
  boards:
    - arch/arm64/boot/dts/rockchip/rk3368-orion-r68-meta.dts

- id: fixed-regulator-with-range
  node: /vcc-io-sd-regulator
  isTrue: true
  reason: of_get_fixed_voltage_config in drivers/regulator/fixed.c returns -EINVAL when the minimum and maximum
    voltages differ, so this supply of the SD host never registers.
  boards:
    - arch/arm64/boot/dts/rockchip/rk3368-orion-r68-meta.dts

- id: supplier-disabled
  node: /usb2phy@fe8a0000
  isTrue: true
  reason: dwc3_core_get_phy in drivers/usb/dwc3/core.c gets -EPROBE_DEFER for usb2-phy because the host port's
    disabled parent never registers a provider, so the controller defers for ever.
  boards:
    - arch/arm64/boot/dts/rockchip/rk3566-box-demo.dts

- id: rockchip-pcie3-lanes
  node: /phy@fee80000
  isTrue: true
  reason: Without data-lanes, rockchip_p3phy_rk3588_init in drivers/phy/rockchip/phy-rockchip-snps-pcie3.c joins all
    four lanes for pcie3x4, so the enabled pcie3x2 probes and never gets a link.
  boards:
    - arch/arm64/boot/dts/rockchip/rk3588-coolpi-cm5-evb.dts
    - arch/arm64/boot/dts/rockchip/rk3588-edgeble-neu6a-io.dts
    - arch/arm64/boot/dts/rockchip/rk3588-edgeble-neu6b-io.dts

- id: pin-conflict
  node: /soc/bus@2100000/usb@2184000
  isTrue: true
  reason: The board adds ENET_RX_ER to the pin group of the VBUS regulator, which probes first as the controller's
    supplier. pin_request in drivers/pinctrl/pinmux.c then refuses the controller's own group with -EINVAL.
  boards:
    - arch/arm/boot/dts/nxp/imx/imx6q-dms-ba16.dts

- id: resource-not-listed
  node: /soc/bus@c1100000/i2c@87e0/fusb302@22/connector
  isTrue: true
  reason: fusb302_probe in drivers/usb/typec/tcpm/fusb302.c hands the connector to tcpm_register_port, where
    typec_get_fw_cap finds no power-role and returns -EINVAL, so the Type-C port is never registered.
  boards:
    - arch/arm64/boot/dts/amlogic/meson-gxm-s912-libretech-pc.dts

- id: resource-not-listed
  node: /i2c@ff3d0000/typec-portc@22/connector
  isTrue: true
  reason: The connector of this FUSB302 has a data-role but no power-role, for which typec_get_fw_cap in
    drivers/usb/typec/class.c returns -EINVAL, and that fails the probe.
  boards:
    - arch/arm64/boot/dts/rockchip/rk3399-eaidk-610.dts

- id: resource-not-listed
  node: /gpio-regulator
  isTrue: true
  reason: &no-select-lines of_get_gpio_regulator_config in drivers/regulator/gpio-regulator.c stores the -ENOENT of
    gpiod_count as the number of lines, so gpio_regulator_probe fails to allocate them, and whatever the rail supplies
    defers for ever.
  boards:
    - arch/arm/boot/dts/nxp/imx/imx50-kobo-aura.dts

- id: resource-not-listed
  node: /regulator
  isTrue: true
  reason: *no-select-lines
  boards:
    - arch/arm64/boot/dts/marvell/armada-3720-gl-mv1000.dts

- id: resource-not-listed
  node: /vcc3v3-btreg
  isTrue: true
  reason: *no-select-lines
  boards:
    - arch/arm64/boot/dts/rockchip/px30-engicam-px30-core-ctouch2-of10.dts
    - arch/arm64/boot/dts/rockchip/px30-engicam-px30-core-ctouch2.dts
    - arch/arm64/boot/dts/rockchip/px30-engicam-px30-core-edimm2.2.dts

- id: resource-not-listed
  node: /regulator-1
  isTrue: true
  reason: *no-select-lines
  boards:
    - arch/arm64/boot/dts/marvell/ac5x-rd-carrier-cn9131.dts

- id: sunxi-otg-hosts-disabled
  node: /soc/usb@1c19000
  isTrue: true
  reason: sun4i_usb_phy0_reroute in drivers/phy/allwinner/phy-sun4i-usb.c gives port 0 to ehci0 and ohci0 for the host
    role, and both are disabled, so no device on that socket enumerates, though it may only be meant for power.
  boards:
    - arch/arm/boot/dts/allwinner/sun8i-h3-nanopi-r1.dts
    - arch/arm/boot/dts/allwinner/sun8i-h3-zeropi.dts
