// The boots whose logs are stored, and what each log must give. The expectations are model-labelled.
import { STOCK_BOARDS } from '../linux/mutants/boards.js';

/** One boot of the test kernel. What is under `real` is true of the board, and not told to the reader of its log. */
export interface Case {
  readonly name: string;
  readonly board: string;
  readonly edit?: string;
  readonly wiring?: string;
  readonly real?: { readonly wiring?: string; readonly commandLine?: string; readonly isDebian?: true };
  /** Each error or warning that only the log gives, as `ID NODE`. */
  readonly gives?: readonly string[];
}

const NANO = 'tegra234-p3768-0000+p3767-0005.dts';
const XAVIER = 'tegra194-p2972-0000.dts';
const TX2 = 'tegra186-p2771-0000.dts';

const at = (path: string, body: string) => `&{${path}} { ${body} };`;
const OFF = 'status = "disabled";';
const without = (property: string) => `/delete-property/ ${property};`;
const PADCTL = '/bus@0/padctl@3520000';
const HOST = '/bus@0/usb@3610000';
const DEVICE = '/bus@0/usb@3550000';
const C4 = '/bus@0/pcie@14160000';

const SLOT_ON_EXPANDER = `/ {
  slot: regulator-slot {
    compatible = "regulator-fixed";
    regulator-name = "SLOT";
    gpio = <&exp1 0 GPIO_ACTIVE_HIGH>;
    enable-active-high;
  };
};
&{/pcie@10003000} { vddio-pexctl-aud-supply = <&slot>; };`;

const edits = (board: string, list: Record<string, string>): Case[] =>
  Object.entries(list).map(([name, edit]) => ({ name, board, edit }));

export const STOCK: Case[] = STOCK_BOARDS.map((board) => ({ name: board.replace('.dts', ''), board }));

/** Trees with one mistake, which our drivers name and the kernel's log must bear out. */
export const BROKEN: Case[] = [
  ...edits(NANO, {
    'companion-disabled': at(`${PADCTL}/ports/usb3-0`, 'nvidia,usb2-companion = <3>;'),
    'companion-missing': at(`${PADCTL}/ports/usb3-0`, without('nvidia,usb2-companion')),
    'otg-without-role-switch': at(`${PADCTL}/ports/usb2-0`, without('usb-role-switch')),
    'port-mode': at(`${PADCTL}/ports/usb2-1`, 'mode = "hots";'),
    'lane-function': at(`${PADCTL}/pads/usb2/lanes/usb2-1`, 'nvidia,function = "pcie";'),
    'lane-disabled': at(`${PADCTL}/pads/usb3/lanes/usb3-0`, OFF),
    'padctl-disabled': at(PADCTL, OFF),
    'padctl-without-reset': at(PADCTL, without('resets')),
    'vbus-disabled': `&vdd_1v1_hub { ${OFF} };`,
    'vbus-without-name': `&vdd_1v1_hub { ${without('regulator-name')} };`,
    'vbus-with-range': '&vdd_1v1_hub { regulator-max-microvolt = <1200000>; };',
    'host-without-clock-names': at(HOST, without('clock-names')),
    'host-without-interrupts': at(HOST, without('interrupts')),
    'host-without-padctl': at(HOST, without('nvidia,xusb-padctl')),
    'device-without-reg-names': at(DEVICE, without('reg-names')),
    'pcie-phy-names': at(C4, 'phy-names = "p2u-4", "p2u-5", "p2u-6", "p2u-7";'),
    'pcie-lane-disabled': `&p2u_hsio_5 { ${OFF} };`,
    'pcie-without-bpmp': at(C4, without('nvidia,bpmp')),
    'pcie-without-reset-names': at(C4, without('reset-names')),
    'pcie-without-interrupt-names': at(C4, without('interrupt-names')),
    'pcie-slot-supply-disabled': `&vdd_3v3_pcie { ${OFF} };`,
    'pcie-slot-gpio-disabled': `&gpio_aon { ${OFF} };`,
    'bpmp-without-mailbox': `&bpmp { ${without('mboxes')} };`,
    'fan-period': '&fan { pwms = <&pwm3 0 100>; };',
  }),
  ...edits(XAVIER, {
    'xavier-pcie-without-lanes': at('/bus@0/pcie@14100000', without('phy-names')),
    'xavier-pcie-without-clocks': at('/bus@0/pcie@141a0000', without('clocks')),
    'xavier-companion-missing': at(`${PADCTL}/ports/usb3-0`, without('nvidia,usb2-companion')),
    'xavier-12v-disabled': `&vdd_12v_pcie { ${OFF} };`,
    'xavier-vbus-disabled': `&vdd_5v_sata { ${OFF} };`,
    'xavier-host-without-clocks': at(HOST, without('clocks')),
  }),
  ...edits(TX2, {
    'tx2-expander-disabled': `${SLOT_ON_EXPANDER} &exp1 { ${OFF} };`,
    'tx2-companion-missing': at('/padctl@3520000/ports/usb3-0', without('nvidia,usb2-companion')),
  }),
];

const lacking = (name: string, board: string, initcall: string, gives: string[]): Case => ({
  name,
  board,
  real: { commandLine: `initcall_blacklist=${initcall}` },
  gives,
});
const slot = (rest: string) => `version: 1\npcie: [{ port: pcie@14160000, ${rest} }]`;

/** Good trees, on a kernel or a board that lacks something. */
export const LACKING: Case[] = [
  lacking('no-host-driver', NANO, 'tegra_xusb_init', ['log-driver-silent usb@3610000']),
  lacking('no-pcie-driver', NANO, 'tegra_pcie_dw_driver_init', ['log-driver-silent pcie@140a0000']),
  lacking('no-padctl-driver', NANO, 'tegra_xusb_padctl_driver_init', ['log-supplier-missing padctl@3520000']),
  lacking('no-lane-driver', NANO, 'tegra_p2u_driver_init', ['log-supplier-missing phy@3f40000']),
  lacking('no-gpio-driver', NANO, 'tegra186_gpio_driver_init', ['log-supplier-missing gpio@c2f0000']),
  lacking('no-bpmp-driver', XAVIER, 'tegra_bpmp_driver_init', ['log-supplier-missing bpmp']),
  lacking('no-regulator-driver', NANO, 'regulator_fixed_voltage_init', ['log-supplier-missing regulator-vdd-1v8-ao']),
  {
    name: 'debian',
    board: NANO,
    real: { isDebian: true },
    gives: ['log-driver-silent usb@3610000', 'log-driver-silent pcie@140a0000'],
  },
  {
    name: 'no-firmware',
    board: XAVIER,
    real: { commandLine: 'firmware_class.path=/none' },
    gives: ['log-firmware-missing usb@3610000'],
  },
  {
    name: 'empty-slot',
    board: NANO,
    wiring: slot('card: nvme'),
    real: { wiring: slot('card: none') },
    gives: ['log-link-down pcie@14160000'],
  },
  {
    name: 'narrow-link',
    board: NANO,
    real: { wiring: slot('lanes: [p2u_hsio_4]') },
    gives: ['log-link-degraded pcie@14160000'],
  },
  {
    name: 'absent-expander',
    board: TX2,
    edit: SLOT_ON_EXPANDER,
    real: { wiring: 'version: 1\nabsent: [exp1]' },
    gives: ['log-supplier-missing gpio@74'],
  },
];

export const CASES = [...STOCK, ...BROKEN, ...LACKING];

/** The mistakes of which Linux prints nothing that could bear them out. */
export const UNLOGGED = ['port-mode', 'padctl-disabled'];
