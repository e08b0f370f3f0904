import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Output } from '../output.js';
import { editedBoard, loadBoard, workingBoards } from '../test-support.js';
import { COMMANDS, complete, execute } from './interpreter.js';
import { Session } from './session.js';

/** Returns what runs lines, and gives back what the last of them printed. */
function promptOn(tree = loadBoard('devkit.dts')) {
  let text = '';
  const session = new Session(tree, {}, new Output((more) => (text += more)));
  const type = (...lines) => {
    for (const line of lines) {
      text = '';
      execute(session, line);
    }
    return text;
  };
  return Object.assign(type, { session, printed: () => text });
}

it('lists devices, and says why one is down', () => {
  const type = promptOn(loadBoard('mistake-devkit.dts'));
  expect(type('devices')).toMatch(/^pwm@32a0000 +fan_pwm +up +tegra-pwm$/m);
  expect(type('devices')).not.toContain('pcie-ep');
  expect(type('devices disabled')).toContain('pcie-ep');
  expect(type('devices failed')).toMatch(/^usb@3610000 +usb_host +failed +ENODEV/m);
  expect(type('why usb_host')).toContain('nvidia,usb2-companion = <3>');
  expect(type('report')).toContain('1 error.');
  expect(type('log 2').split('\n')).toHaveLength(3);
  expect(() => type('bind usb_host')).toThrow(/3610000.usb is failed, not up \(ENODEV/);
});

it('plugs and unplugs USB devices', () => {
  const type = promptOn();
  expect(type('unplug usb3-0')).toBe('- usb3-0: Simulated disk (1209:0002) at super speed\n');
  expect(type('ports')).toMatch(/^usb2-1 +USB +usb_host +empty$/m);
  expect(type('plug usb2-2 hub')).toMatch(/^- usb2-2: .*keyboard[^]*\+ usb2-2\.2: .*disk.* at high speed/);
});

it('finds a new PCIe card once its controller is rebound', () => {
  const type = promptOn();
  expect(type('plug C4 switch')).toBe('PCIe is scanned only at probe; to scan again: rebind pcie_c4\n');
  expect(type('rebind pcie_c4').match(/^\+ .*NVMe/gm)).toHaveLength(2);
  expect(type('unbind 0004:03:00.0')).toMatch(/^~ 0004:03:00.0 +unbound/);
});

it('unbinds a supplier with its consumers, and brings them back', () => {
  const type = promptOn();
  expect(type('unbind padctl')).toMatch(/^~ usb@3610000 +deferred +waits for padctl@3520000$[^]*^- usb3-0/m);
  expect(() => type('expect usb_host up')).toThrow('is deferred, not up (waits for padctl@3520000)');
  expect(type('bind padctl')).toMatch(/^~ usb@3610000 +up$[^]*^\+ usb3-0/m);
});

it('counts the assumed devices when a supplier takes many with it', () => {
  const users = Array.from(
    { length: 20 },
    (_, at) => `user${at} { compatible = "example,user"; clocks = <&bpmp 14>; };`,
  );
  const printed = promptOn(editedBoard('carrier.dts', `/ { ${users.join(' ')} };`))('unbind bpmp');
  expect(printed).toMatch(/^~ usb@3610000 +deferred[^]*^~ 21 not simulated/m);
  expect(printed).not.toContain('user3');
});

it('shows what a driver complains of', () => {
  const type = promptOn(loadBoard('scenarios/shared-channel.dts'));
  expect(type('unbind usb@e6590000', 'bind ehci')).toBe('~ usb@ee081000  assumed\n');
  expect(() => type('bind usb@e6590000')).toThrow('EBUSY');
  expect(type.printed()).toMatch(/^! .*e6590000.usb: .*probe failed with EBUSY/m);
});

it('cuts VBUS with a GPIO, which the host sees once time passes', () => {
  const type = promptOn();
  expect(type('gpio')).toMatch(/^PA.00 +high +regulator-vbus-socket/m);
  expect(type('gpio pa.00 low')).toBe('PA.00 is low\nit is held by regulator-vbus-socket, which is not told\n');
  expect(type('wait 100ms')).toMatch(/^- usb3-0/);
  expect(() => type('plug usb2-1 keyboard')).toThrow('the keyboard is plugged in, but VBUS is off');
  expect(type('gpio gpio:0 high', 'wait 1s')).toMatch(/^\+ usb2-1: Simulated keyboard/);
  expect(type('unbind gpio')).not.toContain('prompt');
});

it('pulls a pad by its label, on a simulated controller and on an assumed one', () => {
  const type = promptOn(editedBoard('devkit.dts', '&gpio { gpio-line-names = "", "", "LID OPEN"; };'));
  expect(type('pull "lid open" high')).toBe('PA.02 is high\n');
  expect(type('pull PA.02 none')).toBe('PA.02 is floating\n');
  const assumed = promptOn(loadBoard('tegra20-usb.dts'));
  expect(assumed('gpio latch:0 low', 'gpio')).toMatch(/^latch:0 +low/m);
});

it('lets exactly the time pass that is asked for', () => {
  const type = promptOn();
  const before = type.session.board.sim.now();
  type('wait 1.5ms', 'wait 40us # a comment');
  expect(type.session.board.sim.now() - before).toBe(1_540_000);
});

describe('registers', () => {
  it('show a PWM that was set, and change its pad when written', () => {
    const type = promptOn();
    expect(type('pwm fan 25% 50us')).toBe('fan_pwm:0 is high for 25% of every 50 us\n');
    expect(type('read fan_pwm pwm_csr')).toMatch(
      /^PWM_CSR\[0\] at 0x32a0000 = 0x8040\w{4}\n {2}\[31\] +enable +1\n {2}\[24:16\] +duty +64 \(0x40\)/,
    );
    expect(type('write fan_pwm PWM_CSR duty=0x80', 'wait 1ms', 'pwm')).toContain('50% of every 50 us');
    expect(type('write fan_pwm 0x32a0000 0', 'pwm fan')).toBe('fan_pwm:0 is low\n');
    expect(() => type('pwm fan off', 'read fan_pwm PWM_CSR')).toThrow(/bus error.*stopped.*EFAULT/);
  });

  it("are found behind a model's own decoder, where the driver has used them", () => {
    const type = promptOn();
    expect(type('read usb_host USBSTS')).toMatch(/halted +0 +read-only/);
    expect(type('write usb_host USBCMD run=0', 'wait 20ms', 'read usb_host USBSTS')).toMatch(/halted +1/);
    expect(type('read pcie_c4 LINK_STATUS')).toMatch(/width +2 /);
    expect(type('read usb_host 0x3610f00')).toBe('the word at 0x3610f00 = 0x00000000\n');
  });

  it('keep their write-one-to-clear bits when another field is written', () => {
    const type = promptOn();
    const { sim } = type.session.board;
    type('gpio PA.00 low');
    sim.time.advance(1e6);
    expect(type('write usb_host PORTSC[0] power=1')).toMatch(/connectChange +1/);
    expect(type('write usb_host PORTSC[0] connectChange=1')).toMatch(/connectChange +0/);
  });

  it('leave out those behind a page register, which have no address', () => {
    const touched = new Set();
    const type = promptOn(loadBoard('tegra124-lanes.dts'));
    const { options } = type.session.board.kernel;
    const learn = options.onRegisterAccess;
    options.onRegisterAccess = (...access) => (touched.add(access[2].name), learn(...access));
    const listed = type('rebind host', 'registers host');
    const paged = [...touched].filter((name) => /CPUCTL|ILOAD/.test(name));
    expect(paged.length).toBeGreaterThan(1);
    for (const name of paged) expect(listed).not.toContain(name);
    expect(listed).toContain('USBCMD');
  });
});

describe('a command that fails says why', () => {
  const type = promptOn();
  it.each([
    ['plgu', 'UsageError', 'did you mean plug?'],
    ['constructor', 'UsageError', 'help lists them'],
    ['plug usb2-1', 'UsageError', 'usage: plug PORT WHAT'],
    ['plug usb2-1 nvme', 'UsageError', 'use disk, keyboard or hub'],
    ['unplug usb_host', 'UsageError', 'use usb2-1, usb2-2 or C4'],
    ['unbind usb_hots', 'UsageError', 'did you mean usb_host?'],
    ['unbind /', 'UsageError', 'is no device'],
    ['why "usb', 'UsageError', 'never closed'],
    ['read fan PWM_CSR', 'UsageError', 'not at a simulated block'],
    ['read usb_host USBSST', 'UsageError', 'did you mean USBSTS?'],
    ['read usb_host PORTSC', 'UsageError', 'could be PORTSC[0], PORTSC[1]'],
    ['read fan_pwm 0x1000', 'UsageError', 'which is at 0x32a0000'],
    ['write fan_pwm PWM_CSR duty=512', 'UsageError', 'goes up to 511'],
    ['write fan_pwm PWM_CSR 0x100000000', 'UsageError', 'too large'],
    ['write fan_pwm PWM_CSR duty=', 'UsageError', 'not a number'],
    ['write fan_pwm PWM_CSR 1 2', 'UsageError', 'not FIELD=VALUE'],
    ['write usb_host USBSTS halted=1', 'UsageError', 'read-only'],
    ['gpio PA.09 high', 'UsageError', 'no GPIO line'],
    ['gpio gpio:999', 'UsageError', 'has no line 999'],
    ['gpio fan:1', 'UsageError', 'no GPIO controller'],
    ['gpio PA.00 up', 'UsageError', 'use high, low or input'],
    ['pwm fan 101%', 'UsageError', '0% to 100%'],
    ['pwm fan_pwm:1 50%', 'UsageError', 'no channel 1'],
    ['wait 5', 'UsageError', 'not a time'],
    ['wait 99999s', 'UsageError', 'too long'],
    ['pwm fan 50% 10ns', 'Failure', 'EINVAL'],
    ['pull PA.00 low', 'Failure', 'wins over a pull'],
    ['bind gpio', 'Failure', 'bound already'],
    ['bind pcie_c5_endpoint', 'Failure', 'is disabled'],
    ['unbind pcie_c5_endpoint', 'Failure', 'it is disabled'],
  ])('%s', (line, name, message) => {
    expect(() => type(line)).toThrow(expect.objectContaining({ name, message: expect.stringContaining(message) }));
  });
});

describe('Tab', () => {
  const { session } = promptOn();
  it.each([
    ['un', ['unplug', 'unbind']],
    ['unplug usb2-', ['usb2-1', 'usb2-2']],
    ['plug C4 ', ['nvme', 'switch']],
    ['unbind usb_h', ['usb_host ']],
    ['read usb_host usbs', ['USBSTS ']],
    ['write fan_pwm PWM_CSR enable=1 d', ['duty=']],
    ['gpio PA.00 h', ['high ']],
    ['pwm ', ['fan', 'fan_pwm', 'pwm@32a0000']],
    ['read nothing ', []],
    ['nothing ', []],
  ])('completes "%s"', (line, choices) => expect(complete(session, line)[0]).toEqual(choices));
});

it.each(workingBoards)('reads every register that it lists on %s, or says why not', (name) => {
  const type = promptOn(loadBoard(name));
  const nodes = new Set(complete(type.session, 'read ')[0].map((each) => type.session.node(each).path));
  type('ports', 'gpio', 'pwm', 'devices');
  let read = 0;
  for (const node of nodes) {
    for (const register of complete(type.session, `read ${node} `)[0].slice(0, 20)) {
      try {
        if (type(`read ${node} ${register}`).includes(' = 0x')) read++;
      } catch (error) {
        expect(error.message).toContain('bus error');
      }
    }
  }
  expect(read).toBeGreaterThan(0);
});

it('keeps control characters in a tree from the terminal', () => {
  const type = promptOn(editedBoard('devkit.dts', '&gpio { gpio-line-names = "A\\x1b[2J"; };'));
  expect(complete(type.session, 'gpio A')[0].join()).not.toContain('\x1b');
});

it('has each command in its help, and on its page', () => {
  const help = promptOn()('help');
  const page = readFileSync(new URL('../../../../docs/demo-board.md', import.meta.url), 'utf8').replaceAll('\\|', '|');
  for (const { usage } of COMMANDS) {
    expect(help).toContain(usage);
    expect(page).toContain(`\`${usage}\``);
  }
});
