"""Runs the check_*.py files on Linux's serial drivers, in a QEMU guest that has no network.

It needs Debian on x86-64 with qemu-system-x86. The guest sees this machine's files read-only.
Arguments go to the guest's pytest, so `boot.py -k unplug` runs only some of the checks.
"""

import compileall
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import image
from workbench import Workbench

HERE = Path(__file__).resolve().parent
LONGEST_RUN = 1800
MACHINE = """-m 1024 -nic none -display none -monitor none -no-reboot -serial stdio -serial null
    -virtfs local,path=/,mount_tag=host,readonly=on,security_model=none,multidevs=remap"""


def guest_command(arguments):
    environment = ["PATH=/usr/bin:/bin", "TMPDIR=/run", f"PYTHONPATH={HERE}:{HERE.parent}"]
    options = "-v --color=no --tb=short -p no:cacheprovider -p guest -o python_files=check_*.py"
    pytest = [sys.executable, "-m", "pytest", *options.split(), str(HERE), *arguments]
    return ["/usr/bin/env", *environment, *pytest]


def run(command):
    """Shows the guest's console as it comes, and says whether the checks passed."""
    has_passed = False
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, errors="replace"
    ) as qemu:
        limit = threading.Timer(LONGEST_RUN, qemu.kill)
        limit.start()
        try:
            for line in qemu.stdout:
                print(line, end="", flush=True)
                has_passed |= line.strip() == "guest status: 0"
        finally:
            limit.cancel()
            qemu.kill()
    return has_passed


def main():
    if not (shutil.which("qemu-system-x86_64") and shutil.which("apt-get")):
        sys.exit("make test-uart needs Debian and its package qemu-system-x86")
    for package in "interpreter", "srfi205":  # The guest is slow to compile, and can save nothing.
        compileall.compile_dir(HERE.parent.parent / package, quiet=1)
    with tempfile.TemporaryDirectory(prefix="ttyscheme-uart-") as name:
        folder = Path(name)
        system = image.qemu_options(folder, guest_command(sys.argv[1:]))
        workbench = Workbench(folder)
        threading.Thread(target=workbench.serve, daemon=True).start()
        has_passed = run(["qemu-system-x86_64", *MACHINE.split(), *system, *workbench.qemu_options])
    sys.exit(not has_passed)


if __name__ == "__main__":
    main()
