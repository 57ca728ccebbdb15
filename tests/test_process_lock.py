import threading

from scheduling.common.process_lock import one_at_a_time


def test_a_second_holder_waits_for_the_first(tmp_path):
    entered = threading.Event()

    def enter():
        with one_at_a_time(tmp_path / "lock"):
            entered.set()

    with one_at_a_time(tmp_path / "lock"):
        threading.Thread(target=enter, daemon=True).start()
        assert not entered.wait(0.2)
    assert entered.wait(30)


def test_the_work_is_done_where_nothing_can_be_locked(tmp_path):
    with one_at_a_time(tmp_path / "no such folder" / "lock"):
        assert not list(tmp_path.iterdir())
