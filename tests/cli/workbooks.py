"""Workbooks written by openpyxl, and changed as other writers would have written them."""

import re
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
    parts[part] = change(parts.get(part, b"").decode()).encode()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def share_strings(path):
    """Excel keeps texts in a list of their own, but some releases of openpyxl in their cells."""
    texts = []

    def index_of(match):
        texts.append(f"<si>{match[1]}</si>")
        return f't="s"><v>{len(texts) - 1}</v>'

    rewrite(path, lambda xml: re.sub('t="inlineStr"><is>(.*?)</is>', index_of, xml))
    if texts:
        rewrite(path, lambda _: f"<sst>{''.join(texts)}</sst>", "xl/sharedStrings.xml")
        link = '<Relationship Id="s" Type="x/sharedStrings" Target="sharedStrings.xml"/></'
        rewrite(path, lambda xml: xml.replace("</", link), "xl/_rels/workbook.xml.rels")
