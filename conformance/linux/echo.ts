/** Sends `text` from a host to the guest's serial gadget, where a shell gives it back. */
export async function echoOverSerial(guest, host, busybox: string, text: Buffer) {
  const [toHost, fromHost] = host.device?.configuration.interfaces[1].endpoints ?? [];
  const received = [];
  const read = (buffer = Buffer.alloc(512)) =>
    host.submit({
      endpoint: toHost.address,
      buffer,
      complete: ({ transferred, failure }) => failure ?? (received.push(buffer.subarray(0, transferred)), read()),
    });
  read();
  // The shell keeps the port open.
  const script = `$0 stty raw -echo <&3; $0 head -c ${text.length} <&3 >&3; $0 sleep 1`;
  const echo = await guest.start(busybox, ['sh', '-c', `exec 3<>${guest.root}/dev/ttyGS0; ${script}`, busybox]);
  await guest.sleep(500);
  let sent;
  host.submit({ endpoint: fromHost.address, buffer: text, complete: (result) => (sent = result) });
  await guest.sleep(5000);
  const exit = await echo.exited();
  return { sent, exit, isEchoed: Buffer.concat(received).equals(text) };
}
