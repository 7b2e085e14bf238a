"""One table in every format."""

import datetime
import io
import json

import openpyxl
import xlwt


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    return saved(book.save)


def old_workbook(frame):
    book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    sheet = book.add_sheet("data")
    for r, row in enumerate(rows_of(frame)):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, *[style] * isinstance(cell, datetime.date))
    return saved(book.save)


def rows_of(frame):
    return [list(frame), *frame.astype(object).where(frame.notna(), None).values.tolist()]


def as_json(orient, **options):
    return lambda frame: frame.to_json(orient=orient, date_format="iso", **options).encode()


WAYS = {
    "csv": lambda frame: frame.to_csv(index=False).encode(),
    "german csv": lambda frame: frame.to_csv(
        index=False, sep=";", decimal=",", date_format="%d.%m.%Y"
    ).encode("utf-16"),
    "quoted tsv": lambda frame: frame.to_csv(
        sep="\t", quoting=1, na_rep="NA", lineterminator="\r\n"
    ).encode(),
    "xlsx": lambda frame: workbook([["A title"], [], *rows_of(frame)]),
    "xlsx of text": lambda frame: workbook(rows_of(frame.map(str))),
    "xls": old_workbook,
    "ods": lambda frame: saved(lambda file: frame.to_excel(file, index=False, engine="odf")),
    "parquet": lambda frame: frame.to_parquet(),
    "parquet of text": lambda frame: frame.map(str).astype("category").to_parquet(),
    "records": as_json("records"),
    "lines": as_json("records", lines=True),
    "columns": as_json("columns"),
    "index": as_json("index"),
    "split": as_json("split"),
    "table": as_json("table"),
    "rows": lambda frame: json.dumps(rows_of(frame), default=str, indent=1).encode("utf-8-sig"),
    "lists": lambda frame: json.dumps(
        {"ok": True, "result": frame.to_dict("list")}, default=str
    ).encode(),
}
