"""The command as its own process, which alone forks and sets the process up."""

import json
import os
import subprocess
import sys
from pathlib import Path

import scantling

MIDSHIP = Path(__file__).parents[3] / "examples" / "midship.toml"
TABLE = MIDSHIP.parent / "ships" / "tanker-1.csv"
WATCHED = """
import json, os, sys
from scantling.cli.start import main
os.sched_getaffinity = lambda _: {0, 1}
forks = []
os.register_at_fork(before=lambda: forks.append(1))
try:
    main()
finally:
    seen = {"modules": list(sys.modules), "forks": len(forks), "environment": list(os.environ)}
    print(json.dumps(seen), file=sys.stderr)
"""


def watched(*words):
    environment = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}
    command = [sys.executable, "-c", WATCHED, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stderr.splitlines()[-1])


def test_the_command_forks_and_writes_the_bytes_that_the_api_does(tmp_path):
    seen = watched("section", "--job", MIDSHIP, "--out", tmp_path / "command")
    assert seen["forks"] == (2 if sys.platform == "linux" else 0)
    assert "OPENBLAS_NUM_THREADS" not in seen["environment"]
    assert "ezdxf" not in seen["modules"]
    scantling.load_section(job=MIDSHIP).analyse().save(tmp_path / "api")
    command, api = ({p.name: p.read_bytes() for p in (tmp_path / by).iterdir()} for by in ("command", "api"))
    assert command.keys() == api.keys()
    assert [name for name in api if api[name] != command[name]] == []


def test_a_section_with_no_ship_loads_no_rule_set_and_no_other_command(tmp_path):
    modules = watched("section", TABLE, "--half", "--out", tmp_path)["modules"]
    unused = ("scantling_solver.rules.sets.", "scantling_solver.hydro", "scantling.cli.scan", "scipy", "OCP")
    assert [name for name in modules if name.startswith(unused)] == []
