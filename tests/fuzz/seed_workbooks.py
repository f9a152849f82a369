"""Writes a workbook into the given folder, whole and as the parts that xlsx.c packs."""

import datetime
import re
import sys
import zipfile
from pathlib import Path

from workbooks import book_of, share_strings

PARTS = ["_rels/.rels", "xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml",
         "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"]

book = book_of([["Borehole B1"], ["Date", "Temperature (°C)"], [None, "Depth (cm)"],
                [None, 50, 150], [datetime.datetime(2021, 8, 15, 6), 4, -0.5, True],
                ["(Clock set)"], [datetime.date(2021, 8, 16), 0.3, "#N/A", datetime.time(6, 30)]],
               ["A2:A4", "B2:C2", "B3:C3"], Notes=[["Depths in cm"]])
sheet = book.active
sheet["B5"].number_format = '[Blue]0.0" °C";\\-0.0'
sheet["B7"].number_format = "0%"
path = Path(sys.argv[1]) / "whole.xlsx"
book.save(path)
share_strings(path)
with zipfile.ZipFile(path) as archive:
    parts = b"\f".join(archive.read(name) for name in PARTS)
path.with_name("parts").write_bytes(re.sub(rb' xmlns(:\w+)?="[^"]*"', b"", parts))
