from __future__ import annotations

import csv
import math
import random
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from htmltools import Tag, svg
from shiny import App, Inputs, Outputs, Session, reactive, render, req, ui
from shiny.types import SafeException
from shinydesk import desktop

Series = dict[str, list[float]]

WIDTH, HEIGHT, MARGIN = 720, 320, 44

# Newer versions of Shiny have renamed it.
render_download = getattr(render, "download_button", None) or render.download


def made_up_series() -> Series:
    noise = random.Random(7)
    days = range(180)
    return {
        "Visitors": [220 + day + 45 * math.sin(day / 14) + noise.gauss(0, 22) for day in days],
        "Orders": [40 + day / 9 + 9 * math.cos(day / 20) + noise.gauss(0, 4) for day in days],
    }


def read_series(path: str) -> Series:
    """The columns of a CSV file that hold only numbers, without their empty cells."""
    with open(path, newline="", encoding="utf-8-sig", errors="replace") as file:
        reader = csv.DictReader(file)
        rows = list(reader)
        names = reader.fieldnames or []
    series: Series = {}
    for name in names:
        try:
            values = [float(row[name]) for row in rows if row[name]]
        except ValueError:
            continue
        if len(values) > 1 and all(map(math.isfinite, values)):
            series[name] = values
    return series


def moving_average(values: list[float], window: int) -> list[float]:
    reach = window // 2
    return [fmean(values[max(0, i - reach) : i + reach + 1]) for i in range(len(values))]


def line_chart(values: list[float], trend: list[float]) -> Tag:
    low = min(values)
    span = (max(values) - low) or 1

    def y(value: float) -> float:
        return (HEIGHT - 12) - (value - low) / span * (HEIGHT - 24)

    def line(points: list[float], name: str) -> Tag:
        step = (WIDTH - MARGIN) / (len(points) - 1)
        pairs = (f"{MARGIN + i * step:.1f},{y(point):.1f}" for i, point in enumerate(points))
        return svg.polyline(points=" ".join(pairs), class_=name)

    levels = [low + span * quarter / 4 for quarter in range(5)]
    return svg.svg(
        [svg.line(x1=MARGIN, x2=WIDTH, y1=y(level), y2=y(level)) for level in levels],
        [svg.text(f"{level:.3g}", x=MARGIN - 8, y=y(level) + 4) for level in levels],
        line(values, "values"),
        line(trend, "trend"),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label="The chosen column and its moving average",
    )


SAMPLE = made_up_series()

app_ui = ui.page_fluid(
    ui.head_content(ui.tags.link(rel="stylesheet", href="style.css")),
    ui.tags.header(
        ui.img(src="icon.svg", alt=""),
        ui.div(ui.h1("Trends"), ui.output_text("source")),
    ),
    ui.tags.main(
        ui.tags.aside(
            ui.input_file("upload", "Your own CSV file", accept=".csv", placeholder="No file"),
            ui.input_select("column", "Column", list(SAMPLE)),
            ui.input_slider("window", "Rows to average", min=1, max=61, value=15, step=2),
            ui.download_button("download", "Save trend", class_="btn-primary w-100"),
        ),
        ui.tags.section(ui.output_ui("plot")),
        ui.tags.section(ui.output_ui("table")),
    ),
    title="Trends",
    lang="en",
)


def server(input: Inputs, output: Outputs, session: Session) -> None:
    # The name and the path of the user's file, however it came.
    own_file: reactive.Value[tuple[str, str] | None] = reactive.Value(None)

    def use_path(path: Path | None) -> None:
        if path:
            own_file.set((path.name, str(path)))

    # In a browser this item does not appear, and the upload does its work.
    desktop.add_menu_item("open", "Open CSV File...", "Ctrl+O")

    @reactive.effect
    @reactive.event(input.open)
    def use_chosen_file() -> None:
        use_path(desktop.choose_file("Open a CSV file", types="csv"))

    @reactive.effect
    def use_opened_file() -> None:
        use_path(desktop.opened_file())

    @reactive.effect
    def use_upload() -> None:
        (upload,) = req(input.upload())
        own_file.set((upload["name"], upload["datapath"]))

    @reactive.calc
    def series() -> Series:
        return read_series(own_file()[1]) if own_file() else SAMPLE

    @reactive.calc
    def chosen() -> tuple[list[float], list[float]]:
        if not series():
            raise SafeException("That file has no column of numbers.")
        values = req(series().get(input.column()))
        return values, moving_average(values, input.window())

    @reactive.effect
    @reactive.event(own_file)
    def offer_columns() -> None:
        desktop.set_window_title(f"{own_file()[0]} - Trends")
        ui.update_select("column", choices=list(series()))

    @render.text
    def source() -> str:
        return own_file()[0] if own_file() else "180 days of made-up figures"

    @render.ui
    def plot() -> Tag:
        return line_chart(*chosen())

    @render.ui
    def table() -> Tag:
        def row(name: str, values: list[float]) -> Tag:
            first, *_, last = moving_average(values, input.window())
            cells = [name, len(values), f"{first:.1f}", f"{last:.1f}", f"{last - first:+.1f}"]
            return ui.tags.tr([ui.tags.td(cell) for cell in cells])

        headings = ["Column", "Values", "Trend starts at", "Ends at", "Change"]
        return ui.tags.table(
            ui.tags.thead(ui.tags.tr([ui.tags.th(heading) for heading in headings])),
            ui.tags.tbody([row(name, values) for name, values in series().items()]),
            class_="table",
        )

    @render_download(filename="trend.csv")
    def download() -> Iterator[str]:
        yield "value,trend\n"
        for value, trend in zip(*chosen()):
            yield f"{value},{trend}\n"


app = App(app_ui, server, static_assets=Path(__file__).parent / "www")
