"""A table of a whole ship's parts."""

from dataclasses import dataclass

from scantling.report.blocks import Chapter, Table
from scantling.result import Result
from support.browsing import opened

ROWS = 2500


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Listing(Result):
    _title = "Parts"

    def _data(self):
        return {}

    def _headline(self):
        return []

    def _chapters(self):
        rows = [(f"P{number}", number) for number in range(ROWS)]
        return [Chapter("Parts", [Table("Every part", ("Part", "Mass (t)"), rows, folded=True)])]


def test_it_is_shown_in_portions_but_sorted_filtered_and_printed_whole(tmp_path):
    with opened(Listing(source="ship.step").save(tmp_path)) as page:
        page.click("summary")
        rows = page.locator("details tbody tr")
        assert rows.count() == 200
        page.get_by_role("button", name="Show more").click()
        assert rows.count() == 600
        page.get_by_role("button", name="Mass (t)").dblclick()
        assert rows.first.inner_text().split() == ["P2499", "2,499"]
        page.fill("details input", "P7")
        assert rows.all_inner_texts() == ["P7\t7"]
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert (rows.count(), rows.first.inner_text().split()[0]) == (ROWS, "P2499")
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        assert rows.count() == 1
