"""Runs guest.py against Linux's 8250 driver, in a QEMU guest that has no network.

It needs Debian on x86-64 with qemu-system-x86. The kernel and busybox are downloaded with apt and
unpacked under build/, not installed. The guest sees this machine's files read-only.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build" / "uart"
MODULES = "virtio_ring virtio virtio_pci_modern_dev virtio_pci_legacy_dev virtio_pci netfs fscache 9pnet 9pnet_virtio 9p"
INIT = """#!/busybox sh
for module in {modules}; do [ -f /$module.ko ] && /busybox insmod /$module.ko; done
/busybox mount -t 9p -o ro,trans=virtio,msize=512000,cache=loose host /host
for mount in devtmpfs:dev proc:proc sysfs:sys tmpfs:run; do
  /busybox mount -t ${{mount%:*}} none /host/${{mount#*:}}
done
/busybox chroot /host /usr/bin/env PATH=/usr/bin:/bin TMPDIR=/run {command}
echo "guest status: $?"
/busybox poweroff -f
"""


def unpack():
    depends = subprocess.check_output(["apt-cache", "depends", "linux-image-amd64"], text=True)
    kernel = re.search(r"linux-image-\d\S+", depends)[0]
    WORK.mkdir(parents=True, exist_ok=True)
    subprocess.run(["apt-get", "download", kernel, "busybox-static"], cwd=WORK, check=True)
    for package in WORK.glob("*.deb"):
        subprocess.run(["dpkg", "-x", package, WORK / "unpacked"], check=True)


def initial_disk():
    folder = WORK / "initramfs"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "host").mkdir(parents=True)
    shutil.copy(next(WORK.glob("unpacked/**/bin/busybox")), folder)
    for module in MODULES.split():
        for path in WORK.glob(f"unpacked/**/{module}.ko*"):
            shutil.copyfile(path, folder / f"{module}.ko")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-v",
        "--color=no",
        "-p",
        "no:cacheprovider",
        str(ROOT / "tests/uart/guest.py"),
    ]
    (folder / "init").write_text(INIT.format(modules=MODULES, command=shlex.join(command)))
    (folder / "init").chmod(0o755)
    names = "\n".join(path.name for path in folder.iterdir()).encode()
    archive = subprocess.check_output(
        [folder / "busybox", "cpio", "-o", "-H", "newc"], input=names, cwd=folder
    )
    (WORK / "initrd").write_bytes(archive)
    return WORK / "initrd"


def main():
    if not (shutil.which("qemu-system-x86_64") and shutil.which("apt-get")):
        sys.exit("make test-uart needs Debian and its package qemu-system-x86")
    if not any(WORK.glob("unpacked/boot/vmlinuz-*")):
        unpack()
    options = """-m 1024 -nic none -display none -monitor none -no-reboot -serial stdio -serial null
        -virtfs local,path=/,mount_tag=host,readonly=on,security_model=none,multidevs=remap"""
    kernel = ["-kernel", next(WORK.glob("unpacked/boot/vmlinuz-*")), "-initrd", initial_disk()]
    command = [
        "qemu-system-x86_64",
        *options.split(),
        *kernel,
        "-append",
        "console=ttyS0 quiet panic=-1 ttyscheme-guest",
    ]
    text = subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, timeout=1200
    ).stdout
    print(text.decode(errors="replace").replace("\r", ""))
    sys.exit(b"guest status: 0" not in text)


if __name__ == "__main__":
    main()
