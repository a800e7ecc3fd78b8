"""Input past a limit is refused with that cause, in a process that has too little memory to read it."""

import os
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from support.projects import column, project, save

resource = pytest.importorskip("resource")


def huge_model(folder):
    with (folder / "big.ifc").open("wb") as file:
        file.truncate(3 << 30)
    return [folder / "big.ifc"]


def zip_bomb(folder):
    with zipfile.ZipFile(folder / "big.ifczip", "w") as archive:
        archive.writestr("big.ifc", "ISO-10303-21;")
        archive.infolist()[0].file_size = 3 << 30
    return [folder / "big.ifczip"]


def with_table(folder, name):
    return [save(project(column("A")), folder), "--loads", folder / name]


def stray_cell(folder):
    with xlsxwriter.Workbook(folder / "loads.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "column")
        sheet.write(400_000, 16_000, 1)
    return with_table(folder, "loads.xlsx")


def many_cases(folder):
    (folder / "loads.csv").write_text("column,case,n\n" + "".join(f"A,live{i},1\n" for i in range(600)))
    return with_table(folder, "loads.csv")


def many_lines(folder):
    (folder / "loads.csv").write_text("column,case,n\n" + "A,dead,1\n" * 600_000)
    return with_table(folder, "loads.csv")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (huge_model, "over 1,024 MB"),
        (zip_bomb, "unzips to over"),
        (stray_cell, "reaches to row"),
        (many_cases, "over 500 load cases"),
        (many_lines, "over 500,000 lines"),
    ],
)
def test_past_a_limit(make, cause, tmp_path):
    command = [sys.executable, "-c", "from bimfooting_cli.main import app; app()", "inspect", *make(tmp_path)]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)),
    )
    assert done.returncode == 2
    assert cause in done.stderr
