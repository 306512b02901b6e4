# SPDX-License-Identifier: MIT
"""Debian's kernel under QEMU with the ledrig module, driven from the host."""

import json
import shlex
import socket
import subprocess
from pathlib import Path

from harness import BUILD, Daemon
from rig import Log, poll

IMAGES = BUILD / "tests/kernel/guest"
LOG_BYTES = 1 << 30  # sparse
SPI_BUFSIZ = 128  # so that a chain can be longer than one message
PORTS = (8080, 8081)
END = "\x04"
BOOT_SECONDS = 120
COMMAND_SECONDS = 300


def free_tcp_ports(count):
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


class Guest:
    """A running guest, which can reach no network.

    Its root is the host's, read-only; or else disk, a raw ext4 image whose /sbin/init becomes
    process 1. Both sides see folder at the same path. The guest's TCP port n is ports[n] on the
    host's loopback; but with a disk it has no network device, and its eth0 is a dummy.
    """

    def __init__(self, folder, disk=None, kernel_options=""):
        self.folder = Path(folder)
        self.kernel_options = kernel_options
        self.console = self.folder / "console"
        self.ports = dict(zip(PORTS, free_tcp_ports(len(PORTS))))
        self.log_path = self.folder / "events"
        # Starting the second CPU patches a little code too (see init), so a boot can still hang.
        assert self.boot(disk) or self.boot(disk), "no shell came:\n" + self.console.read_text()

    def boot(self, disk):
        """Returns False, with QEMU ended, if the guest hangs before it gives a shell."""
        self.channel, far_end = socket.socketpair()
        self.replies = self.channel.makefile(errors="replace")
        with far_end:
            self.process = subprocess.Popen(self.command(disk, far_end.fileno()),
                                            stdin=subprocess.DEVNULL, pass_fds=[far_end.fileno()])
        self.channel.settimeout(BOOT_SECONDS)
        try:
            assert self.replies.readline() == "ready\n", self.console.read_text()
        except TimeoutError:
            self.close()
            return False
        self.channel.settimeout(COMMAND_SECONDS)
        return True

    def command(self, disk, shell_fd):
        forwards = "".join(f",hostfwd=tcp:127.0.0.1:{outer}-:{inner}"
                           for inner, outer in self.ports.items())
        share = "local,security_model=none,multidevs=remap"
        # An emulated TSC is steady, and far quicker to read than the timers that would replace it.
        options = (f"console=ttyS0 quiet panic=-1 oops=panic tsc=reliable no_timer_check "
                   f"maxcpus=1 mitigations=off cryptomgr.notests spidev.bufsiz={SPI_BUFSIZ} "
                   f'{self.kernel_options} work="{self.folder}"')
        if disk:
            root = ["-drive", f"file={disk},format=raw,if=virtio,cache=unsafe"]
            options += " disk=/dev/vda"
        else:
            root = ["-virtfs", f"{share},path=/,mount_tag=host,readonly=on",
                    "-netdev", f"user,id=net,restrict=on,ipv6=off{forwards}",
                    "-device", "virtio-net-pci,netdev=net,romfile="]
        return [
            "qemu-system-x86_64", "-accel", "tcg", "-smp", "2", "-m", "768", "-nodefaults",
            "-display", "none", "-no-reboot", "-serial", f"file:{self.console}",
            "-kernel", IMAGES / "vmlinux", "-initrd", IMAGES / "initrd", "-append", options, *root,
            "-virtfs", f"{share},path={self.folder},mount_tag=work",
            "-device", "virtio-rng-pci",
            "-chardev", f"socket,id=shell,fd={shell_fd}",
            "-device", "virtio-serial", "-device", "virtserialport,chardev=shell",
            "-object", f"memory-backend-file,id=log,share=on,size={LOG_BYTES},"
                       f"mem-path={self.log_path}",
            "-device", "ivshmem-plain,memdev=log",
        ]

    def close(self):
        self.process.kill()
        self.process.wait()
        self.replies.close()
        self.channel.close()
        self.log_path.unlink()

    def attempt(self, command):
        """Runs a command in the guest's one shell, as root. Returns its status and output."""
        self.channel.sendall(f'{{ {command}\n}} </dev/null; echo "{END}$?"\n'.encode())
        output = ""
        while END not in output:
            line = self.replies.readline()
            assert line, "the guest has died:\n" + self.console.read_text()
            output += line
        output, status = output.rsplit(END, 1)
        return int(status), output.strip()

    def run(self, command):
        status, output = self.attempt(command)
        assert status == 0, f"{command}: {output}"
        return output

    def set(self, **parameters):
        """Sets parameters of the module, whose source describes them."""
        for name, value in parameters.items():
            self.run(f"echo {value} >/sys/module/ledrig/parameters/{name}")

    def remove(self, device):
        """Takes away a device such as "ledrig-spi.0"."""
        self.run(f"echo {device} >/sys/bus/platform/devices/{device}/driver/unbind")

    def restore(self, device):
        self.run(f"echo {device} >/sys/bus/platform/drivers_probe")

    def power_cycle(self):
        """Mends and resets the chips, and returns the log from here on."""
        self.set(fail_i2c=0, fail_spi=0, stuck_i2c=0, unplugged="none", power_cycle=1)
        return Log(self.log_path)


class GuestDaemon(Daemon):
    """A daemon in the guest, on its real devices. prefix goes before the command, and must exec it.
    """

    def __init__(self, guest, program, folder, config, *, port=PORTS[0], prefix=""):
        super().__init__(folder, config)
        self.guest = guest
        self.host, self.port = "127.0.0.1", guest.ports[port]
        self.state_dir = f"/run/{self.folder.name}"
        self.command = f"{prefix} {shlex.join([str(program), '--config', str(self.config_path)])}"
        self.options = f"--state-dir {self.state_dir} --listen 0.0.0.0:{port}"

    def start(self):
        self.process = int(self.guest.run(
            f"mkdir -p -m 777 {self.state_dir}; "
            f"{self.command} {self.options} >{shlex.quote(str(self.log_path))} 2>&1 & echo $!"))

        def listening():
            assert self.log_path.exists()
            assert "listening on" in self.log, self.log
        poll(listening)
        self.token = self.guest.run(f"cat {self.state_dir}/token")
        return self

    def request(self, method, path, body=None, headers=None):
        return super().request(method, path, body,
                               {"Authorization": f"Bearer {self.token}", **(headers or {})})

    def end(self, signal, thread=None):
        """Sends the signal, and returns the exit status as the shell gives it."""
        process, self.process = self.process, None
        return self.guest.attempt(f"kill -{signal} {thread or process}; wait {process}")[0]

    def stop(self):
        assert self.end("TERM") == 0, self.log

    def kill(self):
        self.end("KILL")

    def blank(self):
        """Runs --blank on its configuration. Returns the status and output."""
        return self.guest.attempt(f"{self.command} --blank")

    def expect_state(self, chain, state, *words):
        """Waits for a chain's state, with these words in its detail."""
        def check():
            status = self.chain(chain["id"])
            assert status["state"] == state, json.dumps(status)
            assert all(word in status.get("detail", "") for word in words), status["detail"]
            return status
        return poll(check)
