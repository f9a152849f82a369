"""A workbook gives what the same table gives when it is typed, or a refusal with its cause."""

import datetime
import random
import re
import struct
import zipfile

import pytest
import yaml
from conftest import SOIL
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from site_files import BOREHOLE, JULY, SECTION, clean_numbers, resolved_case, site, understood
from workbooks import SHEET, book_of, rewrite, share_strings

LONG = [("Depth (m)", "Temperature (°C)"), *BOREHOLE]
DAY = datetime.datetime(2020, 8, 15)


def profile_of(work, keys=""):
    work.run(site(work, borehole=f"{{file: f.xlsx, {keys}}}"))
    return [number for row in resolved_case(work)["temperature"]["initial"]["profile"]
            for number in row]


def assert_is_the_borehole(work, keys=""):
    assert profile_of(work, keys) == pytest.approx([n for row in BOREHOLE for n in row])


def refuses(work, keys, *words):
    work.refuses(["check", site(work, borehole=f"{{file: f.xlsx, {keys}}}")], *words)


def random_table(chance, profile):
    """The rows, the merged ranges as (row, column, row, column), and the keys that are needed."""
    length, scale = chance.choice([("m", 1), ("cm", 100), ("ft", 1 / 0.3048)])
    degrees, gain, offset = chance.choice([("°C", 1, 0), ("°F", 1.8, 32), ("K", 1, 273.15)])
    sign = chance.choice([1, 1, -1])
    depths = [round(sign * scale * z, 9) for z, _ in profile]
    wanted = [round(gain * t + offset, 9) for _, t in profile]
    other = [round(t - 3, 9) for t in wanted]
    before, last = DAY - datetime.timedelta(days=31), len(profile)
    depth, heat, date = f"Depth ({length})", f"Temperature ({degrees})", "date: 2020-08-15"
    across = [[before, *other], [DAY + datetime.timedelta(hours=chance.choice([0, 6.5])), *wanted]]
    return chance.choice([
        ([[depth, heat], *zip(depths, wanted)], [], ""),
        ([["Depth", "Temperature"], [length, degrees], *zip(depths, wanted)], [], ""),
        ([[depth, "Temperature"], [None, degrees], *zip(depths, wanted)], [(0, 0, 1, 0)], ""),
        ([[depth, heat], [None, "Air", "Ground"], *zip(depths, other, wanted)],
         [(0, 0, 1, 0), (0, 1, 0, 2)], "column: Ground"),
        ([["Date", depth, heat], *zip([before] * last, depths, other),
          *zip([DAY] * last, depths, wanted)], [(1, 0, last, 0), (last + 1, 0, 2 * last, 0)], date),
        ([["Date", *(f"T {z} {length} ({degrees})" for z in depths)], *across], [], date),
        ([["Date", heat], [None, *(f"{z} {length}" for z in depths)], *across],
         [(0, 0, 1, 0), (0, 1, 0, last)], date),
        ([["Date", heat], [None, depth], [None, *depths], *across],
         [(0, 0, 2, 0), (0, 1, 0, last), (1, 1, 1, last)], date),
        ([[depth, heat], [None, before, DAY], *zip(depths, other, wanted)],
         [(0, 0, 1, 0), (0, 1, 0, 2)], date)])


def random_book(chance, profile):
    rows, merged, keys = random_table(chance, profile)
    left, width = chance.choice([0, 0, 1, 3]), max(map(len, rows))
    above = chance.choice([[], [["Borehole B1"]], [["Borehole B1"], []], [[], []]])
    if above and above[0]:
        merged = [*merged, (-len(above), 0, -len(above), width - 1)]
    as_text = chance.random() < 0.2
    rows = [[None] * left + [f" {cell}".replace("-", "−") if as_text and isinstance(cell, float)
                             else cell for cell in row] for row in above + rows]
    ranges = [f"{get_column_letter(left + c + 1)}{len(above) + r + 1}:"
              f"{get_column_letter(left + d + 1)}{len(above) + s + 1}" for r, c, s, d in merged]
    others = chance.choice([{}, {"Notes": [["Read by hand"]]}, {"B2": [LONG[0], (0, 1), (9, 1)]}])
    book = book_of(rows, ranges, **others)
    shown = chance.choice(["d-mmm-yy", "mm-dd-yy", "m/d/yy h:mm", "[$-407]dd\\.mm\\.yyyy;@"])
    for cell in (cell for row in book.active for cell in row if cell.value):
        cell.number_format = shown if cell.is_date else chance.choice(["General", "0", "[Red]0.0"])
    if chance.random() < 0.3:
        book.epoch = CALENDAR_MAC_1904
    book.iso_dates = chance.random() < 0.2
    book.move_sheet("Data", chance.choice([0, 1]))
    return book, ", ".join(filter(None, [keys, "sheet: data" * ("B2" in others)]))


@pytest.mark.parametrize("seed", range(40))
def test_a_table_in_any_layout_and_units(work, seed):
    chance = random.Random(seed)
    depths = sorted(chance.sample(range(5, 900), chance.randint(3, 8)))
    profile = [(z / 100, round(chance.uniform(-9, 6), 2)) for z in depths]
    book, keys = random_book(chance, profile)
    book.save(work / "f.xlsx")
    if seed % 2:
        share_strings(work / "f.xlsx")
    assert profile_of(work, keys) == pytest.approx([n for row in profile for n in row], abs=1e-6)


def test_a_section_and_the_weather_from_one_workbook(work):
    weather = [("Day", "Hour", "Air temperature (°C)"),
               *((day, datetime.time(0), t) for day, t in JULY)]
    book_of([("x", "y"), *SECTION], Weather=weather).save(work / "f.xlsx")
    assert understood(work, section="{file: f.xlsx, sheet: 1}",
                      weather="{file: f.xlsx, sheet: Weather}") == clean_numbers(work, "section")


def test_snow_takes_the_weathers_sheet(work):
    weather = [("Date", "T", "Snow depth (cm)"), *((day, t, 12) for day, t in JULY)]
    book_of(LONG, Weather=weather).save(work / "f.xlsx")
    work.run(site(work, weather="{file: f.xlsx, sheet: Weather, snow: {depth: Snow depth, "
                                "conductivity: 0.2}}"))
    assert resolved_case(work)["temperature"]["surface"]["snow"]["depth"]["series"][0] == [0, 0.12]


def test_a_law_and_a_fit(work):
    tests = [("T (°C)", "cohesion (kPa)"), *((-t, 50 + 20 * t) for t in (1, 2, 5, 10))]
    book_of(tests).save(work / "f.xlsx")
    law = work.case("temperature: -2", soil=SOIL.replace("50", "f.xlsx"))
    assert work.limit(law) == work.limit(work.case(soil=SOIL.replace("50", "90")))
    book_of(LONG, Tests=tests).save(work / "f.xlsx")
    work.write("f.csv", "".join(f"{a},{b}\n" for a, b in tests))
    work.refuses(["fit", "f.xlsx"], "'Data', 'Tests'", "--sheet")
    work.call("fit", "f.xlsx", "--sheet", "Tests", "-o", "a.yaml")
    work.call("fit", "f.csv", "-o", "b.yaml")
    first, second = (yaml.safe_load((work / name).read_text()) for name in ("a.yaml", "b.yaml"))
    assert first["cohesion"] == second["cohesion"]


def test_a_unit_that_only_the_format_shows(work):
    rows = [("Depth", "T"), *((z / 0.3048, 1.8 * t + 32) for z, t in BOREHOLE)]
    book_of(rows, formats={"A": '0.0" ft"', "B": "0.0\\°\\F"}).save(work / "f.xlsx")
    assert_is_the_borehole(work)


def test_a_columns_number_counts_empty_columns_and_a_note_shifts_none(work):
    rows = [[None, None, "a", "b"], *([None, None, *row] for row in BOREHOLE)]
    rows[3] += [None, "checked by hand"]
    book_of(rows).save(work / "f.xlsx")
    assert_is_the_borehole(work, "depth_column: 3, column: 4")


def test_elevations_under_a_merged_heading(work):
    rows = [("Date", "Elevation (m)"), (None, *(20 - z for z, _ in BOREHOLE)),
            (DAY, *(t for _, t in BOREHOLE))]
    book_of(rows, ["A1:A2", "B1:G1"]).save(work / "f.xlsx")
    refuses(work, "", "'ground_level'")
    assert_is_the_borehole(work, "ground_level: 20")


def test_one_of_two_tables_side_by_side(work):
    longer = [*((*row, *row) for row in BOREHOLE), (None, None, 15, -3), (None, None, 20, -3)]
    book_of([("B1", None, "B2"), LONG[0] * 2, *longer], ["A1:B1", "C1:D1"]).save(work / "f.xlsx")
    assert_is_the_borehole(work, "depth_column: B1 depth, column: B1 temperature")


@pytest.mark.parametrize("change", [
    lambda xml: re.sub(r' r="\w+"', "", xml),
    lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
    lambda xml: xml.replace("<v>-2.5</v>", "<f>-5/2</f><v>-2.4999999999999996E0</v>"),
    lambda xml: re.sub('<c r="A1".*?</c>', '<c r="A1" t="inlineStr"><is><r><t>Dep</t></r><r><t>th'
                       "_x000D_(m)</t></r><rPh><t>snow</t></rPh></is></c>", xml)],
    ids=["no addresses", "prefixes", "formula", "rich text"])
def test_as_other_programs_write_it(work, change):
    book_of(LONG).save(work / "f.xlsx")
    before = zipfile.ZipFile(work / "f.xlsx").read(SHEET).decode()
    assert change(before) != before
    rewrite(work / "f.xlsx", change)
    assert_is_the_borehole(work)


def test_the_sheet_is_never_guessed(work):
    book = book_of(LONG, B2=[LONG[0], (0, 1), (9, 1)])
    book.save(work / "f.xlsx")
    refuses(work, "", "several sheets", "'Data', 'B2'", "'sheet: NAME'")
    refuses(work, "sheet: B3", "no sheet is named 'B3'")
    book["B2"].sheet_state = "hidden"
    book.save(work / "f.xlsx")
    assert_is_the_borehole(work)
    work.write("f.xlsx", "depth,T\n0,1\n2,3\n")
    refuses(work, "sheet: 1", "no workbook")


@pytest.mark.parametrize("book, words", [
    (book_of([*LONG, (12, "=B7-1")]), ["f.xlsx[Data]:8", "B8", "never worked out"]),
    (book_of([*LONG[:3], (0.7, "#DIV/0!"), *LONG[3:]]), ["f.xlsx[Data]:4", "#DIV/0!"]),
    (book_of([("Depth", "T"), *BOREHOLE], Notes=[["All depths in feet"]]), ["'depth_unit: ft'"]),
    (book_of([("B1", None, "B2"), LONG[0] * 2, *(row * 2 for row in BOREHOLE)], ["A1:B1", "C1:D1"]),
     ["'B1 / Depth (m)' and 'B2 / Depth (m)'"]),
    (book_of([("Date", 0.5, 1.5), (44058, 1, -1), (44059, 1, -1)]), ["count of days"]),
    (book_of([*LONG, [1] * 1001]), ["limit of 1000 columns"])],
    ids=["formula", "error", "notes", "side by side", "serial", "wide"])
def test_a_doubt_is_refused_by_name(work, book, words):
    book.save(work / "f.xlsx")
    refuses(work, "", *words)


def test_a_formula_that_its_writer_left_at_zero(work):
    book_of([*LONG, (12, "=B7-1")]).save(work / "f.xlsx")
    rewrite(work / "f.xlsx", lambda xml: re.sub(r"<v></v>|<v ?/>", "<v>0</v>", xml))
    refuses(work, "", "B8", "never worked out")


def test_other_formats_and_damage(work):
    path = work / "f.xlsx"
    book_of(LONG).save(path)
    path.write_bytes(path.read_bytes()[:2000])
    refuses(work, "", "f.xlsx", "damaged")
    path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(500))
    refuses(work, "", ".xls", "password")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", "<a/>")
    refuses(work, "", ".ods")
    book_of(LONG).save(path)
    rewrite(path, lambda xml: '<!DOCTYPE a [<!ENTITY b "c">]>' + xml)
    refuses(work, "", "document type")


@pytest.mark.parametrize("stated, words", [(257 << 20, "limit of 256 MB"), (100, "damaged")])
def test_the_unpacked_size_is_checked_before_and_while_unpacking(work, stated, words):
    """The sheet is sound, so only its stated size can be the cause."""
    path = work / "f.xlsx"
    book_of(LONG).save(path)
    content = bytearray(path.read_bytes())
    struct.pack_into("<I", content, content.rindex(SHEET.encode()) - 22, stated)
    path.write_bytes(content)
    refuses(work, "", words)
