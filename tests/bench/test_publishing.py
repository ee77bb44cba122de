"""Publishing some of the benchmarks leaves the other figures of a page as they are."""

import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from support.command import SOURCE

sys.path.insert(0, str(SOURCE / "bench"))
from harness import page, shown
from harness.table import versus


class Publishing(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.page = self.root / "docs/page.md"
        self.page.parent.mkdir()
        places = (f"<!-- bench: {name} -->\n<!-- /bench -->\n" for name in ("peers", "costs"))
        self.page.write_text("".join(places))
        self.enterContext(mock.patch.object(page, "ROOT", self.root))
        self.enterContext(mock.patch.object(page, "say"))
        self.enterContext(mock.patch.object(page.chart, "HEADLINES", ["b"]))

    def publish(self, cpu, costs=(), **seconds):
        peers = [versus(name, ours, "peer", 60) for name, ours in seconds.items()]
        with mock.patch.object(page.programs, "cpu_name", return_value=cpu):
            page.publish({"peers": peers, "costs": list(costs)})

    def rows(self, place):
        text = self.page.read_text(encoding="utf-8").split("<!-- /bench -->")[place]
        return {cpu: table.rows for cpu, table in shown.read(text).items()}

    def test_changes_only_the_measured_rows_of_its_own_cpu(self):
        self.publish("old", a=1, b=2)
        self.publish("new", a=3, b=4)
        self.publish("new", a=5, c=6)
        times = {cpu: [row[2] for row in rows] for cpu, rows in self.rows(0).items()}
        self.assertEqual(times, {"old": ["1.0 s", "2.0 s"], "new": ["5.0 s", "4.0 s", "6.0 s"]})
        chart = (self.root / "docs/bench.svg").read_text(encoding="utf-8")
        self.assertRegex(chart, r"(?s)On old.*2\.0 s Origami.*On new.*4\.0 s Origami")
        self.assertEqual(chart.count("s Origami"), 2)

    def test_keeps_a_table_that_was_not_measured(self):
        self.publish("cpu", costs=[{"start_seconds": 7}])
        self.publish("cpu", a=1)
        self.assertEqual(self.rows(1), {"cpu": [["7.0 s"]]})

    def test_replaces_a_table_whose_rows_have_no_names(self):
        self.publish("cpu", costs=[{"start_seconds": 7}])
        self.publish("cpu", costs=[{"start_seconds": 8}])
        self.assertEqual(self.rows(1), {"cpu": [["8.0 s"]]})
