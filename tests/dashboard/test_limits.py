import pytest

from scheduling.dashboard.shell.limits import Limits, read_limits


def test_limits_come_from_the_environment():
    assert read_limits({"INTERSTAGE_LONGEST_SOLVE": "45", "INTERSTAGE_KEPT_RESULTS": ""}) == Limits(longest_solve=45)


@pytest.mark.parametrize("text", ["0", "-1", "two", "1.5"])
def test_a_bad_limit_is_named(text):
    with pytest.raises(SystemExit, match=f"INTERSTAGE_RUNNING_SOLVES is '{text}'"):
        read_limits({"INTERSTAGE_RUNNING_SOLVES": text})
