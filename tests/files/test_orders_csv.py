import pytest

from scheduling import InvalidInputError, Order
from scheduling.files.orders_csv import parse_orders


@pytest.mark.parametrize(
    "content",
    [
        "order,m1,m2\n007,0.1,3\nNA,2,0\n",
        "\ufeffOrder;M1;M2\r\n007;0.1;3\r\n;;\r\nNA;2;0".encode(),
        "id\tm1\tm2\n007\t0.1\t3\nNA\t2\t0\n".encode("utf-16"),
        'Week 9\n\nm2, note, order, m1\n3, "late, again", 007, 0.1\n0,, NA ,2,\n',
    ],
)
def test_ids_stay_text_and_times_exact(content):
    assert parse_orders(content) == (Order(id="007", m1="1/10", m2=3), Order(id="NA", m1=2, m2=0))


def test_every_fault_is_listed_by_row_and_column():
    with pytest.raises(InvalidInputError) as error:
        parse_orders("order,m1,m2\nA,x,-1\n\nA,1,2\n,1\nB,2,5,3\n")
    assert str(error.value).splitlines() == [
        'row 2, column m1: found "x", expected a number',
        'row 2, column m2: found "-1", expected a number from 0 to 1,000,000,000',
        'row 4, column order: "A" is also in row 2; each order needs an id of its own',
        "row 5, column order: found nothing, expected text",
        "row 5, column m2: found nothing, expected a number",
        "row 6: found 4 cells, but the header has 3",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("job,cut,sew\nA,1,2", 'found "job,cut,sew", expected the header "order,m1,m2"'),
        ("order,m1,m2\n", "there are 0 orders"),
        ("order,m1,m2,m1\nA,1,2,3", 'the column "m1" is there twice'),
        ("order,m1,m2\nA,1,2\nB,3,4\nTotal,4,6", 'row 4: "Total" adds up the rows above'),
        ("order;m1;m2\nA;1.250;2", "write 1250 or 1.2500"),
        ("order;m1;m2\nA;2,5;2", 'found "2,5", expected a number with a decimal point and no commas'),
        ('order,m1,m2,note\nA,1,2,"open\nB,3,4,\n', "row 2: a quotation mark is not closed"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(content, message):
    with pytest.raises(InvalidInputError) as error:
        parse_orders(content)
    assert message in str(error.value)
