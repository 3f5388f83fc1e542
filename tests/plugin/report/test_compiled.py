import pytest
from jinja2 import Environment, FileSystemLoader

from scantling.report.compiled import CompiledTemplates


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.html").write_text("Deck {{ name }}")
    return tmp_path


def rendered(folder, compiles=True, **options):
    cache = CompiledTemplates(folder, options)
    environment = Environment(loader=FileSystemLoader(folder), bytecode_cache=cache, **options)
    if not compiles:
        environment.compile = None
    return environment.get_template("a.html").render(name="<1>")


def test_a_template_is_compiled_once(folder):
    assert rendered(folder) == rendered(folder, compiles=False) == "Deck <1>"


def test_another_source_or_option_compiles_it_again(folder):
    rendered(folder)
    assert rendered(folder, autoescape=True) == "Deck &lt;1&gt;"
    (folder / "a.html").write_text("Side {{ name }}")
    assert rendered(folder, autoescape=True) == "Side &lt;1&gt;"


@pytest.mark.parametrize("spoil", [lambda b: b"", lambda b: b[:-9], lambda b: b.replace(b"Deck", b"Dock")])
def test_damaged_code_is_not_run(folder, spoil):
    rendered(folder)
    (kept,) = (folder / "__pycache__").iterdir()
    kept.write_bytes(spoil(kept.read_bytes()))
    assert rendered(folder) == rendered(folder, compiles=False) == "Deck <1>"


def test_a_folder_that_cannot_be_written_is_no_fault(folder):
    (folder / "__pycache__").touch()
    assert rendered(folder) == "Deck <1>"
