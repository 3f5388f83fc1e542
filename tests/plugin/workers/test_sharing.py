import os
import threading
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from scantling import InputError
from scantling.files.carried import carried
from scantling.progress import listening
from scantling.workers import chunks, own
from scantling.workers.sharing import shared


class Counting(ThreadPoolExecutor):
    sent = 0

    def submit(self, function, *arguments):
        self.sent += sum(map(len, arguments))
        return super().submit(function, *arguments)


def test_answers_and_progress_are_in_order_though_the_first_ends_last():
    told = []
    with ThreadPoolExecutor(3) as pool, listening(told.append):
        found = shared(lambda n: time.sleep(0.1 * (n == 0)) or n * n, range(7), pool, doing="Squares", done=1)
    assert found == [0, 1, 4, 9, 16, 25, 36]
    assert told == [f"Squares: {n} of 8" for n in range(2, 9)]


def test_no_items_need_no_worker():
    assert shared(str, [], workers=4) == shared(str, [], ThreadPoolExecutor(1)) == []


def test_a_large_model_is_not_sent_with_every_item():
    model = os.urandom(100_000)
    with Counting(2) as pool:
        assert shared(model.__getitem__, range(200), pool) == list(model[:200])
    assert pool.sent < 5 * len(model)


def test_the_error_is_that_of_the_first_item_that_fails():
    def work(n):
        time.sleep(0.1 * (n == 1))
        if n:
            raise InputError(f"item {n}")

    with ThreadPoolExecutor(4) as pool, pytest.raises(InputError, match=r"^item 1$"):
        shared(work, range(4), pool)


def test_the_work_goes_on_here_if_our_workers_die(monkeypatch):
    def dying(work, items, count):
        yield work(items[0])
        raise BrokenExecutor

    monkeypatch.setattr(own, "in_processes", dying)
    assert shared(str, [1, 2, 3], workers=2) == ["1", "2", "3"]


def test_an_executor_that_is_broken_or_closed_is_named_as_the_cause():
    with ProcessPoolExecutor(1) as pool, pytest.raises(InputError, match=r"executor .*BrokenProcessPool"):
        shared(os._exit, [1], pool)
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(InputError, match=r"executor .*after shutdown"):
        shared(str, [1], pool)


def test_work_that_the_executor_cancels_is_not_waited_for():
    pool = ThreadPoolExecutor(1)
    threading.Timer(0.1, lambda: pool.shutdown(cancel_futures=True)).start()
    with pytest.raises(InputError, match="executor"):
        shared(time.sleep, [0.5, 0.5], pool)


def test_an_interrupt_stops_our_work_and_leaves_the_executor_usable(tmp_path):
    def work(n):
        (tmp_path / str(n)).touch()
        time.sleep(0.05 * (n >= 50))

    def interrupt(text):
        raise KeyboardInterrupt

    with ThreadPoolExecutor(1) as pool:
        with listening(interrupt), pytest.raises(KeyboardInterrupt):
            shared(work, range(200), pool, 2, doing="Working")
        assert pool.submit(abs, -1).result() == 1
    assert 50 <= len(list(tmp_path.iterdir())) < 100


def test_a_file_is_read_once_and_at_home_and_the_work_still_goes_out():
    def work(n):
        return carried("table", threading.get_ident) if n else None, threading.get_ident()

    with ThreadPoolExecutor(2) as pool:
        readers, doers = zip(*shared(work, range(5), pool), strict=True)
    home = threading.get_ident()
    assert readers == (None, home, home, home, home)
    assert [doer == home for doer in doers] == [False, True, False, False, False]


def test_a_file_that_cannot_be_read_fails_as_it_would_at_home(tmp_path):
    def work(n):
        try:
            return carried("table", (tmp_path / "gone").read_text)
        except Exception as error:
            return type(error)

    with ThreadPoolExecutor(2) as pool:
        assert shared(work, range(3), pool) == [FileNotFoundError] * 3


def test_a_worker_with_other_code_is_refused(monkeypatch):
    monkeypatch.setattr(chunks, "_our_code", lambda: threading.current_thread().name)
    with ThreadPoolExecutor(1) as pool, pytest.raises(InputError, match="another version of Scantling"):
        shared(str, [1], pool)


@pytest.mark.parametrize("given", [4, "dask", ThreadPoolExecutor])
def test_what_is_no_executor_is_refused(given):
    with pytest.raises(TypeError, match="Give an executor"):
        shared(str, [1], given)
