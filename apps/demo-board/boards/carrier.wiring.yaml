# What the schematic of the demo carrier says.
version: 1

rails:
  vbus_socket: { gpio: gpio, line: PA.00, active: high }
  vbus_header: { gpio: gpio, line: PA.01, active: low }

usb:
  - name: USB 3 socket
    ports: [usb2-1, usb3-0]
    vbus: { rail: vbus_socket }
    device: hub
  - name: USB 2 header
    ports: [usb2-2]
    vbus: { rail: vbus_header }
    device: keyboard

expect: [usb_device]
