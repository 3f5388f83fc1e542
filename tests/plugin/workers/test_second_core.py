"""Each case is a process of its own, as pytest's has threads and would never fork."""

import os
import signal
import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="Needs fork and two cores"
)

OPENING = """
import os, signal, threading, time
from scantling.workers.second_core import forking, side_by_side
me = os.getpid()
def here():
    return os.getpid() == me
"""


def command(code):
    return [sys.executable, "-c", OPENING + textwrap.dedent(code)]


def printed(code):
    done = subprocess.run(command(code), capture_output=True, text=True, timeout=60)
    assert not done.stderr
    return done.stdout.splitlines()


def test_only_the_owner_of_a_process_with_one_thread_forks():
    code = """
    print(side_by_side(here, here))
    with forking():
        print(side_by_side(here, here))
        threading.Thread(target=time.sleep, args=(60,), daemon=True).start()
        print(side_by_side(here, here))
    """
    assert printed(code) == ["(True, True)", "(True, False)", "(True, True)"]


def test_an_answer_longer_than_a_pipe_arrives_and_nothing_is_left_behind():
    code = """
    files = os.listdir("/proc/self/fd")
    with forking():
        print(side_by_side(int, lambda: (here(), b"x" * 5_000_000))[1] == (False, b"x" * 5_000_000))
    print(os.listdir("/proc/self/fd") == files, signal.pthread_sigmask(signal.SIG_BLOCK, []))
    try:
        os.wait()
    except ChildProcessError:
        print("no child")
    """
    assert printed(code) == ["True", "True set()", "no child"]


def test_what_the_fork_cannot_do_is_done_here():
    code = """
    def no_fork():
        raise BlockingIOError
    with forking():
        print(side_by_side(int, lambda: here() or os.kill(os.getpid(), signal.SIGKILL)))
        print(side_by_side(int, lambda: lambda: "no pickle")[1]())
        try:
            side_by_side(int, lambda: int("ten"))
        except ValueError as error:
            print("ten" in str(error))
        os.fork = no_fork
        print(side_by_side(int, here))
    """
    assert printed(code) == ["(0, True)", "no pickle", "True", "(0, True)"]


@pytest.mark.parametrize("first", ["int", "lambda: time.sleep(60)"])
def test_an_interrupt_of_the_parent_alone_ends_the_fork(first):
    code = f"""
    def long():
        print(os.getpid(), flush=True)
        time.sleep(60)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with forking():
            side_by_side({first}, long)
    except KeyboardInterrupt:
        raise SystemExit(130)
    """
    with subprocess.Popen(command(code), stdout=subprocess.PIPE) as process:
        child = int(process.stdout.readline())
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
