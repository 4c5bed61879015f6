#!/usr/bin/env bash
# The vector loops on ARM and on x86-64, and the whole kernel under clang and for ARM.
# Usage, on x86-64 from the top of the checkout: portability.sh PYTHON
set -euo pipefail

python=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The kernel relies on C setting the members that an initializer leaves out to zero.
strict=(-Wall -Wextra -Wno-missing-field-initializers -Werror -Isage_bms/kernel)
loops=(-O3 "${strict[@]}" -Wno-unused-function tests/kernel/vector_loops.c)

echo "NEON against the portable loops, under emulation"
aarch64-linux-gnu-gcc -static "${loops[@]}" -o "$work/arm"
qemu-aarch64 "$work/arm" 128
clang --target=aarch64-linux-gnu -static "${loops[@]}" -o "$work/arm-clang"
qemu-aarch64 "$work/arm-clang" 128

echo "AVX-512 against the portable loops, with a stand-in for its intrinsics"
cc -DSTAND_IN -Wno-psabi "${loops[@]}" -o "$work/stand-in"
"$work/stand-in" 512

cc "${loops[@]}" -o "$work/native"
for bits in 64 256 512; do
  status=0
  "$work/native" $bits || status=$?
  case $status in
    0) echo "Registers of $bits bits agree on this processor" ;;
    77) echo "This processor lacks the instructions for $bits bits" ;;
    *) exit $status ;;
  esac
done

echo "The kernel under clang, for x86-64 and for ARM, with warnings as errors"
"$python" -m cython sage_bms/kernel/_kernel.pyx -o "$work/kernel.c"
headers=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
clang -O2 -fPIC -shared "${strict[@]}" -isystem "$headers" "$work/kernel.c" -o "$work/kernel.so"
# Both are little-endian with 64-bit pointers, so this Python's settings serve for a compilation.
# Debian keeps them in a folder for each processor.
ln -s /usr/include/x86_64-linux-gnu "$work/aarch64-linux-gnu"
clang --target=aarch64-linux-gnu -O1 -c "${strict[@]}" -isystem "$headers" -idirafter "$work" \
  "$work/kernel.c" -o "$work/kernel.o"
