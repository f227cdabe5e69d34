"""The world outside the guest: the USB adapter's plug, its chip, and the far end of its cable.

A check calls the public methods of `Workbench` through a virtio port, with a line of JSON each way.
Bytes travel as Latin-1 text.
"""

import json
import socket
import threading

CHANNELS = "monitor", "cable", "requests"
DEVICES = """-mon monitor,mode=control -device qemu-xhci -trace usb_serial_* -trace serial_update_parameters
    -device virtio-serial -device virtserialport,chardev=requests,nr=1"""
# By default, the serial number would change with the socket that the adapter is plugged into.
ADAPTER = {"driver": "usb-serial", "id": "adapter", "chardev": "cable", "serial": "A50285BI"}


class Workbench:
    def __init__(self, folder):
        self._trace = folder / "trace"
        self._received = bytearray()
        self._listeners = []
        self.qemu_options = ["-D", self._trace]
        for name in CHANNELS:
            path = str(folder / name)
            self._listeners.append(socket.create_server(path, family=socket.AF_UNIX))
            self.qemu_options += ["-chardev", f"socket,id={name},path={path}"]
        self.qemu_options += DEVICES.split()

    def serve(self):
        monitor, self._cable, requests = (listener.accept()[0] for listener in self._listeners)
        self._monitor = monitor.makefile("rw")
        self._execute("qmp_capabilities")
        threading.Thread(target=self._listen, daemon=True).start()
        for line in requests.makefile():
            method, *arguments = json.loads(line)
            try:
                reply = {"value": getattr(self, method)(*arguments)}
            except Exception as error:  # It fails the check that asked, and not the whole run.
                reply = {"error": repr(error)}
            requests.sendall(json.dumps(reply).encode() + b"\n")

    def _listen(self):
        """All of QEMU stops while the cable's socket is full, so it is always read."""
        while data := self._cable.recv(65536):
            self._received += data

    def _execute(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._monitor)
        self._monitor.flush()
        for message in map(json.loads, self._monitor):  # The greeting and events are passed over.
            if "error" in message:
                raise RuntimeError(message["error"]["desc"])
            if "return" in message:
                return

    def plug(self):
        """Says whether it could: QEMU frees the cable a moment after it removes the adapter."""
        try:
            self._execute("device_add", **ADAPTER)
        except RuntimeError as error:
            if "is in use" not in str(error):
                raise
            return False
        return True

    def unplug(self):
        self._execute("device_del", id="adapter")

    def send(self, text):
        self._cable.sendall(text.encode("latin-1"))

    def receive(self, count):
        """So many of the bytes that the guest has written, or None until they have all come."""
        if len(self._received) < count:
            return None
        data = self._received[:count]
        del self._received[:count]
        return data.decode("latin-1")

    def discard(self):
        self._received.clear()

    def trace(self, event):
        """QEMU's log lines for one kind of event at the chip, such as `set_baud`."""
        return [line for line in self._trace.read_text().splitlines() if f"_{event} " in line]
