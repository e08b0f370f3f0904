/**
 * The clock numbers that trees use, as runs: each name has the number after the one before it,
 * unless it starts with a number of its own.
 */
const CLOCK_IDS = {
  tegra20: `
    cpu 3:ac97 rtc timer uarta 8:gpio sdmmc2 11:i2s1 i2c1 ndflash sdmmc1 sdmmc4 twc pwm i2s2 epp 21:gr2d usbd isp gr3d
    ide disp2 disp1 host1x vcp 31:cache2 mc ahbdma apbdma 36:kbc stat_mon pmc fuse kfuse sbc1 nor spi sbc2 xio sbc3
    dvc dsi 50:mipi hdmi csi tvdac i2c2 uartc 57:emc usb2 usb3 mpe vde bsea bsev speedo uartd uarte i2c3 sbc4 sdmmc3
    pex owr afi csite 75:avpucq la 84:irama iramb iramc iramd cram2 audio_2x clk_d 92:csus cdev2 cdev1 96:uartb vfir
    spdif_in spdif_out vi vi_sensor tvo cve osc clk_32k clk_m sclk cclk hclk pclk 112:pll_a pll_a_out0 pll_c
    pll_c_out1 pll_d pll_d_out0 pll_e pll_m pll_m_out1 pll_p pll_p_out1 pll_p_out2 pll_p_out3 pll_p_out4 pll_s pll_u
    pll_x cop audio pll_ref twd`,
  tegra30: `
    cpu 4:rtc timer uarta 8:gpio sdmmc2 11:i2s1 i2c1 ndflash sdmmc1 sdmmc4 17:pwm i2s2 epp 21:gr2d usbd isp gr3d
    26:disp2 disp1 host1x vcp i2s0 cop_cache mc ahbdma apbdma 36:kbc statmon pmc 40:kfuse sbc1 nor 44:sbc2 46:sbc3
    i2c5 dsia 50:mipi hdmi csi tvdac i2c2 uartc 57:emc usb2 usb3 mpe vde bsea bsev speedo uartd uarte i2c3 sbc4 sdmmc3
    pcie owr afi csite 75:avpucq la 79:dtv ndspeed i2cslow dsib 84:irama iramb iramc iramd cram2 90:audio_2x 92:csus
    cdev2 cdev1 96:cpu_g cpu_lp gr3d2 mselect tsensor i2s3 i2s4 i2c4 sbc5 sbc6 d_audio apbif dam0 dam1 dam2
    hda2codec_2x atomics audio0_2x audio1_2x audio2_2x audio3_2x audio4_2x spdif_2x actmon extern1 extern2 extern3
    sata_oob sata hda 127:se hda2hdmi sata_cold 136:cec 160:uartb vfir spdif_in spdif_out vi vi_sensor fuse fuse_burn
    cve tvo clk_32k clk_m osc_div2 osc_div4 pll_ref pll_c pll_c_out1 pll_m pll_m_out1 pll_p pll_p_out1 pll_p_out2
    pll_p_out3 pll_p_out4 pll_a pll_a_out0 pll_d pll_d_out0 pll_d2 pll_d2_out0 pll_u pll_x pll_x_out0 pll_e
    spdif_in_sync i2s0_sync i2s1_sync i2s2_sync i2s3_sync i2s4_sync vimclk_sync audio0 audio1 audio2 audio3 audio4
    spdif 210:sclk 212:cclk_g cclk_lp twd cml0 cml1 hclk pclk 220:osc 303:audio0_mux audio1_mux audio2_mux audio3_mux
    audio4_mux spdif_mux`,
  tegra114: `
    4:rtc timer uarta 9:sdmmc2 11:i2s1 i2c1 ndflash sdmmc1 sdmmc4 17:pwm i2s2 epp 21:gr2d usbd isp gr3d 26:disp2 disp1
    host1x vcp i2s0 32:mc 34:apbdma 36:kbc 40:kfuse sbc1 nor 44:sbc2 46:sbc3 i2c5 dsia 50:mipi hdmi csi 54:i2c2 uartc
    mipi_cal emc usb2 usb3 61:vde bsea bsev 65:uartd 67:i2c3 sbc4 sdmmc3 71:owr 73:csite 76:la trace soc_therm dtv
    ndspeed i2cslow dsib tsec 89:xusb_host 91:msenc csus 99:mselect tsensor i2s3 i2s4 i2c4 sbc5 sbc6 d_audio apbif
    dam0 dam1 dam2 hda2codec_2x 113:audio0_2x audio1_2x audio2_2x audio3_2x audio4_2x spdif_2x actmon extern1 extern2
    extern3 125:hda 127:se hda2hdmi 136:cec 144:cilab cilcd cile dsialp dsiblp 150:dds 152:dp2 amx adx 156:xusb_ss
    192:uartb vfir spdif_in spdif_out vi vi_sensor fuse fuse_burn clk_32k clk_m osc_div2 osc_div4 pll_ref pll_c
    pll_c_out1 pll_c2 pll_c3 pll_m pll_m_out1 pll_p pll_p_out1 pll_p_out2 pll_p_out3 pll_p_out4 pll_a pll_a_out0 pll_d
    pll_d_out0 pll_d2 pll_d2_out0 pll_u pll_u_480m pll_u_60m pll_u_48m pll_u_12m pll_x pll_x_out0 pll_re_vco
    pll_re_out pll_e_out0 spdif_in_sync i2s0_sync i2s1_sync i2s2_sync i2s3_sync i2s4_sync vimclk_sync audio0 audio1
    audio2 audio3 audio4 spdif 249:osc 252:xusb_host_src xusb_falcon_src xusb_fs_src xusb_ss_src xusb_dev_src xusb_dev
    xusb_hs_src sclk hclk pclk cclk_g cclk_lp dfll_ref dfll_soc 300:audio0_mux audio1_mux audio2_mux audio3_mux
    audio4_mux spdif_mux 309:dsia_mux dsib_mux xusb_ss_div2`,
  tegra124: `
    3:ispb rtc timer uarta 9:sdmmc2 11:i2s1 i2c1 14:sdmmc1 sdmmc4 17:pwm i2s2 22:usbd isp 26:disp2 disp1 host1x vcp
    i2s0 32:mc 34:apbdma 36:kbc 40:kfuse sbc1 nor 44:sbc2 46:sbc3 i2c5 dsia 50:mipi hdmi csi 54:i2c2 uartc mipi_cal
    emc usb2 usb3 61:vde bsea bsev 65:uartd 67:i2c3 sbc4 sdmmc3 pcie owr afi csite 76:la trace soc_therm dtv
    81:i2cslow dsib tsec 89:xusb_host 91:msenc csus 99:mselect tsensor i2s3 i2s4 i2c4 sbc5 sbc6 d_audio apbif dam0
    dam1 dam2 hda2codec_2x 113:audio0_2x audio1_2x audio2_2x audio3_2x audio4_2x spdif_2x actmon extern1 extern2
    extern3 sata_oob sata hda 127:se hda2hdmi sata_cold 136:cec 144:cilab cilcd cile dsialp dsiblp entropy dds 152:dp2
    amx adx 156:xusb_ss 166:i2c6 171:vim2_clk 176:hdmi_audio clk72mhz vic03 180:adx1 dpaux sor0 184:gpu amx1 192:uartb
    vfir spdif_in spdif_out vi vi_sensor fuse fuse_burn clk_32k clk_m osc_div2 osc_div4 pll_ref pll_c pll_c_out1
    pll_c2 pll_c3 pll_m pll_m_out1 pll_p pll_p_out1 pll_p_out2 pll_p_out3 pll_p_out4 pll_a pll_a_out0 pll_d pll_d_out0
    pll_d2 pll_d2_out0 pll_u pll_u_480m pll_u_60m pll_u_48m pll_u_12m pll_x pll_x_out0 pll_re_vco pll_re_out pll_e
    spdif_in_sync i2s0_sync i2s1_sync i2s2_sync i2s3_sync i2s4_sync vimclk_sync audio0 audio1 audio2 audio3 audio4
    spdif 249:osc 252:xusb_host_src xusb_falcon_src xusb_fs_src xusb_ss_src xusb_dev_src xusb_dev xusb_hs_src sclk
    hclk pclk cclk_g cclk_lp dfll_ref dfll_soc vi_sensor2 pll_p_out5 cml0 cml1 pll_c4 pll_dp pll_e_mux pll_d_dsi_out
    300:audio0_mux audio1_mux audio2_mux audio3_mux audio4_mux spdif_mux 311:sor0_out xusb_ss_div2 pll_m_ud pll_c_ud`,
  tegra210: `
    3:ispb rtc timer uarta 8:gpio sdmmc2 11:i2s1 i2c1 14:sdmmc1 sdmmc4 17:pwm i2s2 22:usbd ispa 26:disp2 disp1 host1x
    30:i2s0 32:mc ahbdma apbdma 38:pmc 40:kfuse sbc1 44:sbc2 46:sbc3 i2c5 dsia 52:csi 54:i2c2 uartc mipi_cal emc usb2
    63:bsev 65:uartd 67:i2c3 sbc4 sdmmc3 pcie owr afi csite 76:la 78:soc_therm dtv 81:i2cslow dsib tsec 89:xusb_host
    92:csus 99:mselect tsensor i2s3 i2s4 i2c4 106:d_audio apb2ape 111:hda2codec_2x 118:spdif_2x actmon extern1 extern2
    extern3 sata_oob sata hda 128:hda2hdmi 136:cec 143:xusb_gate cilab cilcd cile dsialp dsiblp entropy 152:dp2
    156:xusb_ss 161:dmic1 dmic2 166:i2c6 171:vim2_clk 173:mipibif 177:clk72mhz vic03 181:dpaux sor0 sor1 gpu dbgapb
    187:pll_p_out_adsp 189:pll_g_ref 193:sdmmc_legacy nvdec nvjpg 197:dmic3 ape adsp 202:maud 206:tsecb dpaux1 vi_i2c
    hsic_trk usb2_trk qspi uartape 218:adsp_neon nvenc iqc2 iqc1 sor_safe pll_p_out_cpu uartb vfir spdif_in spdif_out
    vi vi_sensor fuse fuse_burn clk_32k clk_m osc_div2 osc_div4 pll_ref pll_c pll_c_out1 pll_c2 pll_c3 pll_m
    pll_m_out1 pll_p pll_p_out1 pll_p_out2 pll_p_out3 pll_p_out4 pll_a pll_a_out0 pll_d pll_d_out0 pll_d2 pll_d2_out0
    pll_u pll_u_480m pll_u_60m pll_u_48m 259:pll_x pll_x_out0 pll_re_vco pll_re_out pll_e spdif_in_sync i2s0_sync
    i2s1_sync i2s2_sync i2s3_sync i2s4_sync vimclk_sync audio0 audio1 audio2 audio3 audio4 spdif 278:qspi_pm
    281:sor0_out sor1_out 284:xusb_host_src xusb_falcon_src xusb_fs_src xusb_ss_src xusb_dev_src xusb_dev xusb_hs_src
    sclk hclk pclk cclk_g cclk_lp dfll_ref dfll_soc vi_sensor2 pll_p_out5 cml0 cml1 pll_c4 pll_dp pll_e_mux pll_mb
    pll_a1 pll_d_dsi_out pll_c4_out0 pll_c4_out1 pll_c4_out2 pll_c4_out3 pll_u_out pll_u_out1 pll_u_out2 usb2_hsic_trk
    pll_p_out_hsio pll_p_out_xusb xusb_ssp_src pll_re_out1 pll_mb_ud pll_p_ud isp pll_a_out_adsp pll_a_out0_out_adsp
    326:osc csi_tpg 350:audio0_mux audio1_mux audio2_mux audio3_mux audio4_mux spdif_mux 359:dsia_mux dsib_mux
    362:xusb_ss_div2 pll_m_ud pll_c_ud sclk_mux 370:aclk 388:dmic1_sync_clk dmic1_sync_clk_mux dmic2_sync_clk
    dmic2_sync_clk_mux dmic3_sync_clk dmic3_sync_clk_mux`,
} as const;

/** The chips that have a clock-and-reset controller. */
export type CarChip = keyof typeof CLOCK_IDS;

export function clockIdsOf(chip: CarChip): Map<string, number> {
  const ids = new Map<string, number>();
  let id = -1;
  for (const word of CLOCK_IDS[chip].trim().split(/\s+/)) {
    const colon = word.indexOf(':');
    id = colon < 0 ? id + 1 : Number(word.slice(0, colon));
    ids.set(word.slice(colon + 1), id);
  }
  return ids;
}
