import sys

import pytest

from bench import lp

MODEL = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n rhs need 3\nENDATA\n"


@pytest.fixture
def page(tmp_path, monkeypatch):
    (tmp_path / "small.mps").write_text(MODEL)
    page = tmp_path / "page.md"
    page.write_text("<!-- simplex -->\n<!-- /simplex -->\n")
    monkeypatch.setattr(sys, "argv", ["lp", str(tmp_path), "--write", str(page)])
    return page


def test_writes_a_row_for_each_solver(page):
    assert lp.main() == 0
    assert page.read_text().count("1 optimal") == 3


def test_fails_on_a_wrong_optimum(page, monkeypatch, capsys):
    monkeypatch.setattr(lp, "run_ours", lambda *_: lp.Run("optimal", 6.001, 1, 1.0))
    assert lp.main() == 1
    assert "small.mps: dual" in capsys.readouterr().err
