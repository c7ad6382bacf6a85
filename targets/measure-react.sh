# shellcheck shell=bash disable=SC2154
# The part of `measure` that is about `react`.

# count_instructions PROGRAM FEATURES OPT_LEVEL
count_instructions() {
    build "$riscv" build --bin "$1" --no-default-features --features "$2" --config "profile.release.opt-level=$3"
    program=$1 emulate "$riscv" qemu-system-riscv32 -M virt -bios none -icount shift=0
}

react-speed() { count_instructions react-speed "$react_features" 3; }
react-speed-at-s() { count_instructions react-speed "$react_features" '"s"'; }
react-step() { count_instructions react-step "$react_features" 3; }
react-scheduler() { count_instructions react-scheduler "$react_features" 3; }

# sizes TARGET FEATURES: prints `group case side flash RAM` for all that `reactions/flash.rs` exports.
sizes() {
    local object=$build_folder/react-flash-$1-$2.o ram symbol name
    build "$1" rustc --example react-flash --no-default-features --features "$2" -- --emit "obj=$object"
    arm-none-eabi-nm --print-size --radix=d "$object" | while read -r _ ram _ symbol; do
        [[ $symbol == *:ram ]] || continue
        name=${symbol%:ram}
        echo "${name//./ } $(bytes_of "$object" "$name") $((10#$ram))"
    done
}

react-size() { sizes "$arm" "$react_features" | awk -v core=Cortex-M3 -v has_limits=1 -f bench/react-size.awk; }
react-size-m0() { sizes thumbv6m-none-eabi "$react_features" | awk -v core=Cortex-M0 -f bench/react-size.awk; }

react-order() { each_to_the_end react-order-speed react-order-size; }
react-order-speed() { count_instructions react-order variants 3; }
react-order-size() { sizes "$arm" variants | awk -f bench/react-order.awk; }
