"""Tasks against asyncio, in processor time, and the memory that they take."""

import asyncio
import os
import subprocess
import time
import tty
from functools import partial

from measure import PROCESSOR_CLOCK, TTYSCHEME, best, row, run, scheme_seconds

TASKS, WAITS = 100, 1000
TERMINALS, EXCHANGES = 200, 100

CHILDREN = f"""
(define (start _)
  (let ((child (spawn-on-pty '("sh" "-c" "stty raw -echo; echo go; exec cat"))))
    (expect (process-port child) 60 ("go\\n"))
    (process-port child)))
(define ports (map start (iota {TERMINALS})))
(define (talk port)
  (do ((n 0 (+ n 1))) ((= n {EXCHANGES}))
    (write-string "END 42;" port)
    (expect port 60 (";"))))
"""


def tasks(folder):
    """Tasks, in processor time against asyncio"""
    ours = partial(scheme_seconds, folder, clock=PROCESSOR_CLOCK)
    for seconds in 0, 0.001:
        waits = f"(do ((n 0 (+ n 1))) ((= n {WAITS})) (sleep {seconds}))"
        row(
            f"{TASKS} tasks that sleep for {seconds} s {WAITS:,} times each",
            *best(
                partial(ours, "", f"(map-together (lambda (_) {waits}) (iota {TASKS}))"),
                lambda seconds=seconds: asyncio.run(_timed(_sleep(seconds) for _ in range(TASKS))),
                rounds=5,
            ),
        )
    row(
        f"{EXCHANGES} exchanges with each of {TERMINALS} pseudo-terminals",
        *best(
            partial(ours, CHILDREN, "(map-together talk ports)"),
            lambda: asyncio.run(_dialogues()),
            rounds=3,
        ),
    )
    come_and_go = """(call-with-tasks (lambda (start)
        (do ((n 0 (+ n 1))) ((= n {})) (start sleep 0) (sleep 0))))"""
    for title, source in {
        "10,000 tasks that all wait": "(map-together sleep (make-list 10000 1))",
        "100,000 tasks that come and go": come_and_go.format(100_000),
        "1,000,000 tasks that come and go": come_and_go.format(1_000_000),
    }.items():
        done = run([*TTYSCHEME, "-e", source])
        print(f"  {title:52}{done.megabytes:6.0f} MB {done.seconds:8.1f} s")


async def _timed(jobs):
    start = time.process_time()
    await asyncio.gather(*jobs)
    return time.process_time() - start


async def _sleep(seconds):
    for _ in range(WAITS):
        await asyncio.sleep(seconds)


async def _dialogues():
    async def talk(fd, reader):
        for _ in range(EXCHANGES):
            os.write(fd, b"END 42;")
            async with asyncio.timeout(60):
                await reader.readuntil(b";")

    children, lines, transports = [], [], []
    for _ in range(TERMINALS):
        controller, terminal = os.openpty()
        tty.setraw(terminal)
        children.append(subprocess.Popen("cat", stdin=terminal, stdout=terminal))
        os.close(terminal)
        reader = asyncio.StreamReader()
        transport, _ = await asyncio.get_running_loop().connect_read_pipe(
            partial(asyncio.StreamReaderProtocol, reader), os.fdopen(controller, "rb", 0)
        )
        lines.append((controller, reader))
        transports.append(transport)
    try:
        return await _timed(talk(*line) for line in lines)
    finally:
        for child, transport in zip(children, transports, strict=True):
            transport.close()
            child.kill()
            child.wait()
