"""What a customer reads: the same figure in the same digits, texts for columns, and no claim beyond the test."""

import re

import pytest

import reportgen
from reportgen.exhibits import Table
from reportgen.render.breaks import is_short, kept_rows
from tests.support import a_spec, a_test, html_text, squeezed

CRITERIA = [
    {"column": "delay_ms", "text": "Delay", "max": 5, "unit": "ms"},
    {"column": "peak_mpa", "text": "Peak", "min": 18, "unit": "MPa"},
]


@pytest.fixture
def report(write, tmp_path):
    def written(spec, log):
        reportgen.load(write("s.yaml", spec)).write_report([write("log.csv", log)], tmp_path, formats=["html"])
        return squeezed(html_text(tmp_path / "s-report.html"))

    return written


def test_only_low_rows_are_kept_together():
    low, tall = (Table("", ["Note"], [[text]] * 10) for text in ("Slow rise", "A long account. " * 30))
    assert is_short(low)
    assert kept_rows(low) == {1, 2, 6, 7, 8, 9}
    assert not is_short(tall)
    assert kept_rows(tall) == set()


@pytest.mark.slow
def test_a_report_names_its_test_beside_the_verdict_and_gives_a_failures_reading_once(report):
    test = a_test(title="Cold firing", requirement="Clause 4.2", criteria=CRITERIA)
    page = report(a_spec(test), "delay_ms,peak_mpa\n6.5,20.5\n")
    assert squeezed("Cold firing; Clause 4.2") in page.partition("Contents")[0]
    assert squeezed("Delay: 6.5 ms, above the limit of 5 ms Peak: 20.5 MPa") in page


@pytest.mark.slow
@pytest.mark.parametrize("demands", [False, True])
def test_only_a_sample_speaks_of_its_lot(report, demands):
    page = report(a_spec(a_test(demands=demands)), "result\npass\n")
    assert (squeezed("the lots from which they were drawn") in page) is not demands


@pytest.mark.slow
@pytest.mark.parametrize("name", ["availability", "standard-mtbf"])
def test_an_interval_has_the_same_digits_on_page_one_and_in_its_table(rendered, name):
    first, _, rest = squeezed(html_text(rendered(name).path("-report.html"))).partition("Contents")
    intervals = re.findall(r"confidenceinterval([^;]+);", first)
    assert intervals
    assert [each for each in intervals if each not in rest] == []


@pytest.mark.slow
@pytest.mark.parametrize(("name", "column"), [("groups", "temp_c"), ("classes", "defectincase")])
def test_a_record_sheet_calls_columns_by_their_texts(rendered, name, column):
    assert column not in squeezed(html_text(rendered(name).path("-plan.html"))).rpartition("Recordsheet:")[2]
