// What we work out from a flash configuration, against what bash makes of the same file.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { loadFlashed } from '@sdk/board/node';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'flash-'));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'kernel/dtb'), { recursive: true });
for (const name of ['a', 'b'])
  writeFileSync(join(folder, `kernel/dtb/${name}.dtb`), '/dts-v1/; / { usb { compatible = "x,usb"; }; };');
writeFileSync(
  join(folder, 'common'),
  'DTB_FILE=a.dtb; ODMDATA=base; v=one-two-a01.dtb\n[ -n "$v" ] && return\nODMDATA=never\n',
);

const FLASH = String.raw`LDK_DIR=$PWD; source ./board.conf >/dev/null; board_id=3767 board_sku=$1 board_FAB=$2
declare -F process_board_version >/dev/null && process_board_version 3767 $2 $1 '' 2 >/dev/null
declare -F update_flash_args >/dev/null && update_flash_args >/dev/null
printf '%s\n%s' "$DTB_FILE" "$ODMDATA"`;

// "%{" stands for bash's dollar and brace.
const cases = (text) => text.replaceAll('%{', '${').trim().split('\n');

const FOLLOWED = cases(String.raw`
ODMDATA+=",a b"'$v'\ c; ODMDATA="$ODMDATA\"\$x"
ODMDATA=%{v%.*}/%{v##*-}/%{v#*-}/%{v%%-*}/%{#v}/%{v:4:3}/%{v^^}/%{v^}
ODMDATA=%{v/-/+}/%{v//-/}/%{v/#one/1}/%{v/%.dtb}/%{v//[0-9]/N}
e=; ODMDATA=%{e:-a}%{e-b}%{u-c}%{v:+d}%{u:=f}$u; n=v; ODMDATA+=%{!n}
update_flash_args() { if [ "$board_sku" = 0000 ] || [ $board_sku == 0001 ]; then DTB_FILE=b.dtb; elif [ "$board_FAB" != 300 ]; then ODMDATA=fab; else ODMDATA=other; fi; }
update_flash_args() { case $board_sku in 000[0-3]|9) ODMDATA=low;; "*") ODMDATA=star;; *5) DTB_FILE=b.dtb;; esac; }
process_board_version() { local fab=%{2^^} ODMDATA=hidden; [[ $fab =~ ^[A-Z]+[0-9]$ && ! $3 == *5 ]] && DTB_FILE=b.dtb; }
process_board_version() { if [ "$2" \< 400 -a "$3" \> 0001 -o "$2" = x ]; then ODMDATA=less; return; fi; ODMDATA=more; }
swap() { local to=$(echo "%{!1}" | sed -e s/$2/$3/); eval "$1=$to"; }; swap DTB_FILE ^a b; swap ODMDATA s.$ ll
ODMDATA=$(echo 0:1:D3 | awk -F ":" '{print $3}')$(cut -d- -f2 <<< $v)$(echo a+a | sed 's|a+|b|g')$(basename /x/y)
for each in a "b c" $ODMDATA skip d stop e; do [ $each = skip ] 2>/dev/null && continue; [[ $each = stop ]] && break; ODMDATA+=",$each"; done
(ODMDATA=sub; exit 1) || ODMDATA+=1; ODMDATA=piped | true; ! false && ODMDATA+=2; { ODMDATA+=3; } >/dev/null
[ $unset -eq 0 ] && ODMDATA+=1; [ "" -ne 1 ] && ODMDATA+=2; [[ "" -eq 0 ]] && ODMDATA+=3; [ 010 -eq 10 ] && ODMDATA+=4; [ -n $unset ] && ODMDATA+=5
[ -f "$LDK_DIR/common" ] && ODMDATA+=f; [ -d common ] && ODMDATA+=d; test ! -e absent && ODMDATA+=e
f() { ODMDATA="$#:$1"; shift; g "$@"; }; g() { ODMDATA+=":$1:$*"; return 3; }; w="p  q"; f $w "r s" $unset "" || ODMDATA+=!
f() { local v; v=in; g; }; g() { ODMDATA=$v; v=changed; }; f; export ODMDATA+=$v; unset v; ODMDATA+=%{v-gone}
. "$(dirname "%{BASH_SOURCE[0]}")/common"; size=$(expr 4 / 2); if ls absent; then other=1; fi; list=(a b); ODMDATA+=x
`);

const NOT_FOLLOWED = cases(String.raw`
ODMDATA=$(uname)
if grep -q a common; then ODMDATA=x; fi
f() { grep -q a common && return; ODMDATA=x; }; f
read ODMDATA < common
while [ -z "$done" ]; do ODMDATA+=x; done=1; done
list=(a b); ODMDATA=%{list[1]}
ODMDATA=$((1 + 1))
eval "$(cat common)"
ODMDATA=$(echo a | sed 's/\(a\)/\1\1/')
`);

async function ours(line, id) {
  const file = join(folder, 'board.conf');
  writeFileSync(file, `source "\${LDK_DIR}/common";\n${line}\n`);
  const { files, odmdata } = (await loadFlashed(file, { firmware: { boardIds: [id] } })).firmware;
  return `${basename(files.find(({ role }) => role === 'tree').file)}\n${odmdata.value}`;
}

test.each(FOLLOWED)('equals bash: %s', async (line) => {
  for (const id of ['3767-0000-TS1', '3767-0005-300', '3767-0004-500']) {
    const found = await ours(line, id);
    const options = { cwd: folder, env: { PATH: process.env.PATH }, encoding: 'utf8', stdio: 'pipe' };
    expect(found).toBe(execFileSync('bash', ['-c', FLASH, 'flash.sh', ...id.split('-').slice(1)], options));
  }
});

test.each(NOT_FOLLOWED)('names the line, and does not guess: %s', async (line) => {
  await expect(ours(line, '3767-0005-300')).rejects.toThrow(/board.conf:2:.*cannot be known without running/);
});
