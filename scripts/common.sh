# shellcheck shell=bash
# The set-up that the scripts share. Source it; it moves to the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

build_packages=(
    g++ cmake ninja-build pkg-config libsystemc-dev libboost-dev
    libboost-program-options-dev libfmt-dev libtbb-dev libtomlplusplus-dev nlohmann-json3-dev
    libxxhash-dev libjs-chart.js libarchive-dev zlib1g-dev liblzma-dev libzstd-dev libbz2-dev
)
riscv_packages=(libunicorn-dev gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf)
test_packages=(
    libgtest-dev libgmock-dev librapidcheck-dev gzip valgrind make verilator yosys opensta
    chromium poppler-utils xz-utils zstd bzip2
)
benchmark_packages=(libbenchmark-dev libliquid-dev libfec-dev mawk)

# Installs those of the named Debian packages that are missing, and says which.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian; make sure that you have what these packages bring: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing Debian packages: ${missing[*]}"
    if ((EUID != 0)); then
        command -v sudo >/dev/null || {
            echo "That needs root, and there is no sudo. As root: apt-get install ${missing[*]}" >&2
            return 1
        }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_for_run() { install_packages "${build_packages[@]}"; }
install_for_tests() {
    install_packages "${build_packages[@]}" "${riscv_packages[@]}" "${test_packages[@]}"
    # The cell library behind the shipped costs. Debian 13 has none, and skips the tests of those.
    if apt-cache show qflow-tech-osu018 2>/dev/null | grep '^Version:' >/dev/null; then
        install_packages qflow-tech-osu018
    fi
}
install_for_benchmarks() { install_packages "${build_packages[@]}" "${benchmark_packages[@]}"; }

# configure FOLDER [CMAKE-OPTION...]
# A new folder compiles each part as one file, so that its heavy headers are read only once.
configure() {
    local folder=$1 fresh=()
    shift
    [[ -f $folder/CMakeCache.txt ]] ||
        fresh=(-G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0)
    cmake -S . -B "$folder" --log-level=WARNING "${fresh[@]}" "$@"
}

# build FOLDER [TARGET...]
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}"
}
