import pytest

from siting.numerals import parse_marked, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [("6e7", 6e7), ("60_000", 6e4), (" -.5 ", -0.5), ("−3", -3), ("۲٫۵", 2.5), ("۲/۵", 2.5), ("٤٬٢٠٠", 4200)],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1,5", "1,000", "۱,۵", "1/2", "۱۳۹۷/۰۲/۳۱", "۱٬۵", "²"]
)
def test_not_numbers(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1.234,5", ",", 1234.5),
        ("1,234.5", ".", 1234.5),
        ("1 234 567", ",", 1234567),
        ("1'234.5", ".", 1234.5),
        ("1,234", ",", 1.234),
        ("2/5", "/", 2.5),
        ("2,1,0", ",", None),
        ("12,34", ".", None),
        ("1.5", ",", None),
    ],
)
def test_marks(text, mark, value):
    assert parse_marked(text, mark) == value
