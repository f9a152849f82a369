"""Workbooks written by openpyxl, and changed as other writers would have written them."""

import zipfile

import openpyxl

SHEET = "xl/worksheets/sheet1.xml"


def book_of(rows, merged=(), formats=None, **others):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in rows:
        book.active.append(list(row))
    for cells in merged:
        book.active.merge_cells(cells)
    for column, code in (formats or {}).items():
        for cell in book.active[column]:
            cell.number_format = code
    for name, other in others.items():
        sheet = book.create_sheet(name)
        for row in other:
            sheet.append(list(row))
    return book


def rewrite(path, change, part=SHEET):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts[part].decode()).encode()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
