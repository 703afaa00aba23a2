"""Which rows under the header are operating points."""

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import is_number, is_word, listed, quoted, tidy
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.units import is_unit


def too_many_cells(layout: Layout, row: int, extra: int) -> InputError:
    width = len(layout.header.names)
    hint = "; with decimal commas, put semicolons between the cells"
    return InputError(
        f"{layout.sheet.place(row, width + extra - 1)}: the row has {width + extra} cells and "
        f"the header has {width}, so they cannot be matched"
        f"{hint if layout.sheet.delimiter == ',' else ''}",
        "table",
    )


def operating_points(
    layout: Layout, used: list[Column]
) -> tuple[list[int], list[Notice], list[InputError]]:
    """The rows to read, without notes and footers; what to say of the others; and faults."""
    sheet, width = layout.sheet, len(layout.header.names)
    if not used:
        return layout.rows, [], []
    needed = used[-1].index + 1
    rows: list[int] = []
    notes, short, errors = [], [], []
    ends = {*layout.rows[:3], *layout.rows[-50:]}
    for row in layout.rows:
        extra = sheet.overhang(row, width)
        # Looking into every row would be slow, and a row that opens with a digit is seldom a note.
        doubtful = extra or row in ends or not sheet.lead(row)[0].isdigit()
        if doubtful and _is_note(layout, row, used, first=not rows):
            notes.append(row)
        elif extra > 0:
            errors.append(too_many_cells(layout, row, extra))
            break
        elif extra < 0 and sheet.delimiter == " ":
            message = f"row {row + 1} has fewer cells than the header; write NaN for no reading"
            errors.append(InputError(message, "table"))
            break
        else:
            rows.append(row)
            if width + extra < needed:
                short.append(row)
    notices = []
    if short == [len(sheet) - 1] and sheet.ends_abruptly and len(rows) > 1:
        message = f"Row {rows.pop() + 1} was skipped: the file breaks off in the middle of it."
        notices.append(Notice(code="cut_short", message=message))
    elif short:
        message = (
            f"Fewer cells than the header has: {listed(short)}. The last columns were taken as "
            "blank there; check that no cell is missing further left."
        )
        notices.append(Notice(code="short_rows", message=message))
    if notes:
        message = (
            f"Skipped as text, such as {quoted(sheet.lead(notes[0]))}, and not data: "
            f"{listed(notes)}."
        )
        notices.append(Notice(code="text_rows", message=message))
    return rows, notices, errors


def _is_note(layout: Layout, row: int, used: list[Column], first: bool) -> bool:
    """Whether the row is a remark. A new header or new units further down are not: they fail."""
    cells = layout.sheet.cells(row)
    wanted = [cells[column.index] for column in used if column.index < len(cells)]
    filled = [cell for cell in cells if tidy(cell)]
    # What a logger says of each channel may stand under a first cell that is blank or a dash.
    if first and not any(map(is_number, filled)):
        filled = [cell for cell in filled if is_word(cell)]
    if not filled or not is_word(filled[0]) or tidy(filled[0])[0].isdigit():
        return False
    last = row == layout.rows[-1]
    if any(map(is_number, filled[:20])):
        # A footer such as "Rows, 500" is much narrower than the table.
        narrow = len(filled) <= 3 and 2 * len(filled) < len(used)
        labelled = len(filled) <= 3 and tidy(filled[0]).endswith(":")
        return labelled or (narrow and (last or filled[0] in wanted))
    if first or last or len(cells) == 1 < len(layout.header.names):
        return True
    words = [tidy(cell) for cell in wanted if is_word(cell)]
    return 2 * len(words) <= len(used) and not any(map(is_unit, words))
