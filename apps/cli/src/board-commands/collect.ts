import { stdout } from '../output.js';

// It writes the headers of its own members itself, so that it needs no temporary file. `tar` adds the tree, and the end.
// `@sdk/board` reads the result.
const SCRIPT = String.raw`#!/bin/sh
# Writes an archive of this board to standard output, for "bringup boot board.tar". It only reads.
#   bringup collect | ssh BOARD sudo sh > board.tar
# Serial numbers, MAC addresses and UUIDs are left out. "sh -s FOLDER" reads a copy of /sys, /proc and /boot.

say() { echo "bringup collect: $*" >&2; }

redact() {
  x='[0-9A-Fa-f]'
  tr -d '\000' | sed -E "
    /^(# )?CONFIG_[A-Za-z0-9_]+(=[ymn]| is not set)\$/b
    s/$serial/REDACTED/g
    s/$x{8}(-$x{4}){3}-$x{12}/REDACTED/g
    s/($x{2}[:-]){5,}$x$x/REDACTED/g
    s/(enx|wlx|wwx)$x{12}/\\1REDACTED/g
    s/[0-9A-Fa-f:]*ff:fe$x$x:$x{1,4}/REDACTED/g
    s/nqn\\.[^ ]+/REDACTED/g
    s/(([Ss]erial|SERIAL)[ _-]?([Nn]umber|NUMBER|[Nn]um|[Nn]o\\.?)|S\\/N|ECID|[Cc]hip[ _]?UID)( *: *| +).*/\\1\\4REDACTED/
    s/(([Ss]erial[_-]?(no|num|number)?|[._]sn|ecid|[Uu][Uu][Ii][Dd]|machine_id|mac|mac_?addr(ess)?|ethaddr)=)[^ \"]+/\\1REDACTED/g"
}

zeros() { if [ "$1" -gt 0 ]; then printf "%$1s" '' | tr ' ' '\000'; fi; }

# header NAME SIZE CHECKSUM
header() {
  printf %s "$1"
  zeros $((100 - $(printf %s "$1" | wc -c)))
  printf '0000644\0000000000\0000000000\000%011o\00000000000000\000%8s0' "$2" "$3"
  zeros 100
  printf 'ustar\00000'
  zeros 247
}

# member NAME TEXT [ENDING]: an empty one is left out.
member() {
  [ -n "$2" ] || return 0
  ending='\n'
  [ $# -lt 3 ] || ending=$3
  size=$(($(printf %s "$2" | wc -c) + 1))
  sum=0
  for byte in $(header "$1" "$size" '' | od -An -v -tu1); do sum=$((sum + byte)); done
  header "$1" "$size" "$(printf '%07o ' "$sum")"
  printf '%s%b' "$2" "$ending"
  zeros $(((512 - size % 512) % 512))
}

# text NAME COMMAND...
text() {
  name=$1
  shift
  member "$name" "$("$@" 2>/dev/null | redact)"
}

config() { gzip -dc <"$top/proc/config.gz" || cat "$top/boot/config-$(uname -r)"; }
pins() { cat "$debug"/pinctrl/*/pinconf-groups && cat "$debug/gpio"; }

private() {
  find base -type f \( -name '*serial-n*' -o -name '*serial_n*' -o -name 'serialn*' -o -name '*,serial' \
    -o -name '*mac-addr*' -o -name '*mac_addr*' -o -name '*[-_,]mac' -o -name '*[-_,]mac[0-9]*' -o -name '*bd-address' \
    -o -name '*uuid*' -o -name '*unique-id*' -o -name '*ecid*' \) | tr '\n' '|'
}

# BusyBox's tar may have no way to exclude, so it is given the largest folders that hold nothing private.
public() {
  for entry in "$1"/*; do
    case "|base/chosen|$hidden" in
      *"|$entry|"*) ;;
      *"|$entry/"*) public "$entry" ;;
      *) echo "$entry" ;;
    esac
  done
}

# Most of /chosen is about this one unit, so only what is known to be harmless is taken from it.
chosen() {
  for kept in name ids odm-data plugin-manager/ids plugin-manager/odm-data stdout-path linux,initrd-start linux,initrd-end; do
    [ ! -e "base/chosen/$kept" ] || echo "base/chosen/$kept"
  done
}

collect() {
  export LC_ALL=C
  PATH=$PATH:/sbin:/usr/sbin
  top=$1
  tree=$top/sys/firmware/devicetree
  debug=$top/sys/kernel/debug
  [ ! -t 1 ] || { say 'an archive is not for a terminal: add "> board.tar", and give ssh no -t'; return 2; }
  [ -d "$tree/base" ] || { say "there is no $tree/base: run this on the board, with /sys mounted"; return 2; }
  for program in cat find od sed tar tr wc; do
    command -v "$program" >/dev/null || { say "this board has no $program"; return 2; }
  done
  [ -r "$debug/devices_deferred" ] || say 'no deferred devices or pins: they need root, and debugfs mounted'

  # Wherever the tree's own serial number is repeated, it goes too.
  serial=$(tr -cd 'A-Za-z0-9_-' 2>/dev/null <"$tree/base/serial-number")
  case $serial in ??????*) ;; *) serial=REDACTED ;; esac

  member bringup-collect 1
  text dmesg dmesg
  text cmdline cat "$top/proc/cmdline"
  text config config
  text devices_deferred cat "$debug/devices_deferred"
  text lspci lspci -nn
  text lsusb lsusb -t
  text extlinux.conf cat "$top/boot/extlinux/extlinux.conf"
  text pins pins
  member base/chosen/bootargs "$(redact 2>/dev/null <"$tree/base/chosen/bootargs")" '\0'
  cd "$tree" && hidden=$(private) && entries=$(public base && chosen) || return 2
  set -f
  # shellcheck disable=SC2086 # The names of nodes and properties have no spaces.
  tar -cf - $entries
}

# The script itself is on standard input, which no command may read.
collect "$*" </dev/null
`;

export const runCollect = (): void => stdout.write(SCRIPT);
