"""Compile the Smith method's inner loops, if there is a C compiler. numpy serves without them."""

import os
import shlex
import subprocess
import sysconfig
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE = "scantling_solver/smith/compiled"
# None of these changes a rounding, and none needs a newer processor than the platform's oldest.
FLAGS = ("-O3", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off", "-shared", "-fPIC")


class CompiledLoops(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = Path(self.root, "solver", PACKAGE)
        sources = sorted(folder.glob("*.c"))
        # As the package's `_loaded` names it.
        name = f"smith-{zlib.crc32(b''.join(each.read_bytes() for each in sources)):08x}.so"
        self.scratch = TemporaryDirectory()
        library = (folder if version == "editable" else Path(self.scratch.name)) / name
        command = [*shlex.split(os.environ.get("CC", "cc")), *FLAGS, *sources, "-lm", "-o", library]
        try:
            subprocess.run(command, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            self.app.display_warning(f"The Smith method is not compiled, so it will be slower: {error}")
            return
        if version != "editable":
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=f"py3-none-{platform}")
            build_data["force_include"][str(library)] = f"{PACKAGE}/{name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
