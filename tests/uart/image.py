"""The guest's kernel and initial disk, made from Debian packages that are never installed."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import zlib
from pathlib import Path

# In the order of loading. ftdi_sio precedes option, so that it has first claim on the adapter.
MODULES = """virtio_ring virtio virtio_pci_modern_dev virtio_pci_legacy_dev virtio_pci
    virtio_console netfs fscache 9pnet 9pnet_virtio 9p
    usb-common usbcore xhci-hcd xhci-pci usbserial ftdi_sio usb_wwan option
    cdc-acm configfs udc-core libcomposite u_serial usb_f_acm dummy_hcd g_serial"""
# Loading this one plugs in a ttyACM device, so the checks that want one do that.
GADGET = "g_serial"
INIT = """#!/busybox sh
for module in {modules}; do [ -f /$module.ko ] && /busybox insmod /$module.ko; done
/busybox mount -t 9p -o ro,trans=virtio,msize=512000,cache=loose host /host
for mount in devtmpfs:dev proc:proc sysfs:sys tmpfs:run tmpfs:run/lock devpts:dev/pts; do
  /busybox mkdir -p /host/${{mount#*:}}
  /busybox mount -t ${{mount%:*}} none /host/${{mount#*:}}
done
/busybox chroot /host {command}
echo "guest status: $?"
/busybox poweroff -f
"""
# The last word tells guest.py that it is safe to open serial ports.
KERNEL_ARGUMENTS = "console=ttyS0 loglevel=2 panic=-1 ttyscheme-guest"


def qemu_options(folder, command):
    """The options that boot a guest, which runs the command and powers off."""
    parts = cached_parts()
    disk = folder / "initrd"
    disk.write_bytes(initial_disk(parts, folder / "initramfs", command))
    return ["-kernel", parts / "vmlinuz", "-initrd", disk, "-append", KERNEL_ARGUMENTS]


def cached_parts():
    """The folder is named after MODULES, so a change to that list downloads afresh."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ttyscheme-uart"
    parts = cache / f"{zlib.crc32(MODULES.encode()):08x}"
    if not parts.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            download_parts(Path(scratch)).rename(parts)
    return parts


def download_parts(scratch):
    depends = subprocess.check_output(["apt-cache", "depends", "linux-image-amd64"], text=True)
    kernel = re.search(r"linux-image-\d\S+", depends)[0]
    subprocess.run(["apt-get", "download", kernel, "busybox-static"], cwd=scratch, check=True)
    unpacked, parts = scratch / "unpacked", scratch / "parts"
    for package in scratch.glob("*.deb"):
        subprocess.run(["dpkg", "-x", package, unpacked], check=True)
    (parts / "disk").mkdir(parents=True)
    shutil.copy(next(unpacked.glob("boot/vmlinuz-*")), parts / "vmlinuz")
    shutil.copy(next(unpacked.glob("**/bin/busybox")), parts / "disk")
    for path in unpacked.glob("**/*.ko*"):  # A module that is built in has no file.
        if (module := path.name.partition(".")[0]) in MODULES.split():
            shutil.copy(path, parts / "disk" / f"{module}.ko")
    return parts


def initial_disk(parts, folder, command):
    shutil.copytree(parts / "disk", folder)
    (folder / "host").mkdir()
    modules = " ".join(module for module in MODULES.split() if module != GADGET)
    init = INIT.format(modules=modules, command=shlex.join(command))
    (folder / "init").write_text(init)
    (folder / "init").chmod(0o755)
    names = "\n".join(path.name for path in folder.iterdir()).encode()
    cpio = [folder / "busybox", "cpio", "-o", "-H", "newc"]
    return subprocess.check_output(cpio, input=names, cwd=folder)
