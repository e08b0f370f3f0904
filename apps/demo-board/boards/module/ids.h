/* The numbers by which a Tegra234 tree names interrupts, GPIOs and what the BPMP provides. */
#pragma once

#define SPI(number)	<0 (number) 4>	/* a shared interrupt of the GIC, level-high */

#define ACTIVE_HIGH	0
#define ACTIVE_LOW	1

#define PORT_A		0
#define PORT_G		6
#define PORT_H		7
#define PORT_Z		19
#define PIN(port, line)	(PORT_##port * 8 + (line))

#define CLK_M		14
#define CLK_FUSE	40
#define CLK_PLLE	100
#define CLK_UTMI_PLL	103
#define CLK_USB2_TRACK	165
#define CLK_XUSB_DEVICE	265
#define CLK_XUSB_HOST	267
#define CLK_XUSB_SS	268
#define CLK_XUSB_FALCON	269
#define CLK_XUSB_FS_SRC	272
#define CLK_XUSB_SS_SRC	275

#define RESET_PADCTL	114

#define DOMAIN_XUSB_SS		10
#define DOMAIN_XUSB_DEVICE	11
#define DOMAIN_XUSB_HOST	12
