import csv
import io
import zipfile

import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from scheduling import Status, solve
from scheduling.cli.commands import command
from scheduling.files.cases.case_file import parse_case
from scheduling.files.cases.links import decode_link
from scheduling.teaching.exercises import make_exercises


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")


def run(line):
    return CliRunner().invoke(command, f"exercises --output class.zip {line}".split(), catch_exceptions=False)


def rows(archive, name):
    return list(csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"))))


def test_each_student_gets_a_conflict_whose_key_and_link_match_the_file(tmp_path):
    (tmp_path / "names.txt").write_text("Gruppe Ä\r\n\r\n=1+1\r\n../a\r\n", encoding="utf-16")
    assert run("--names names.txt --seed 7 --address https://example.org/x/ --page negotiate").exit_code == 0
    with zipfile.ZipFile("class.zip") as archive:
        key, links = rows(archive, "teacher/answer_key.csv"), rows(archive, "teacher/links.csv")
        cases = [parse_case(archive.read(f"students/{row['Case file']}")) for row in links]
        book = CalamineWorkbook.from_filelike(io.BytesIO(archive.read("teacher/answer_key.xlsx")))
        assert links[0]["Link"] in archive.read("students/1_gruppe_ä.txt").decode()
    assert [row["Case file"] for row in links] == ["1_gruppe_ä.json", "2_1_1.json", "3_a.json"]
    assert [row[0] for row in book.get_sheet_by_name("Answers").to_python()[-3:]] == ["Gruppe Ä", "=1+1", "../a"]
    assert len({case.orders for case in cases}) == 3
    for case, answers, link in zip(cases, key, links, strict=True):
        assert decode_link(link["Link"].removeprefix("https://example.org/x/negotiate?case=")).case == case
        picks = solve(case, "coordinate").mechanism2
        fast, cheap = picks.manufacturer_first, picks.provider_first
        assert picks.status is Status.OPTIMAL
        assert fast.makespan < cheap.makespan
        assert cheap.cost < fast.cost
        assert answers["5. 3PL's pick"] == f"({cheap.makespan}, {cheap.cost})"
        offer = solve(case, "3pl-dominates")
        assert answers["2. 3PL dominates"] == f"({offer.makespan}, {offer.cost})"


def test_an_exercise_follows_from_the_seed_and_the_name():
    def last_case(students, seed):
        return list(make_exercises(students, seed))[-1].case

    assert last_case(["A", "B"], 1) == last_case(["B"], 1) != last_case(["B"], 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "give either"),
        ("--students 0", "--students"),
        ("--students 2 --address example.org", "expected one such as http"),
        ("--names none.txt", "no such file"),
        ("--names twice.txt", "is also in line 1"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tmp_path, line, words):
    (tmp_path / "twice.txt").write_text("Group A\ngroup  a\n")
    result = run(line)
    assert result.exit_code == 2
    assert words in result.stderr
    assert not (tmp_path / "class.zip").exists()
