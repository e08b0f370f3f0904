# This is the stored format, version 1, with every key. It must stay readable.
version: 1
include: [include, vendor/dts]
define: CARRIER_REV=2
disable: [misspelt-property]
boards:
  - boards/*.dts
  - tree: boards/carrier.dts
    wiring: boards/carrier.wiring.yaml
  - tree: boards/carrier.dts
    name: camera
    include: camera
    define: [LANES=4, WITH_FLASH]
    overlay:
      - camera/sensor.dtso
      - usb.dtbo,dr_mode=host
  - tree: images/kernel.itb
    select: 2
    board-id: [3767-0005, 3768-0000]
    odmdata: 0x9190000
    pinmux: pinmux.dtsi
