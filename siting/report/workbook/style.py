"""The one look of every workbook."""

from dataclasses import dataclass

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from siting.language.units import unit_kind

INK, ACCENT, MUTED, RULE, WASH = "222222", "1F4E66", "5F6B73", "D0D7DC", "EAF1F5"
GOOD, BAD = "1E6B45", "A33A2A"
PALE = "B4CBD8"
SERIES = (ACCENT, "D08C2E", "4E9A8A", "8C4A6B", "7A8691", "5B8FD0", "A3A33A", "A33A2A")
FONT, FONT_SIZE = "Arial", 10


@dataclass(frozen=True)
class Style:
    """`align` is "center", or the "start" or "end" of a line, which follow a right-to-left sheet."""

    size: float = FONT_SIZE
    bold: bool = False
    color: str = INK
    fill: str | None = None
    line: str | None = None
    align: str = "start"
    wrap: bool = False
    number_format: str = "General"

    def font(self) -> Font:
        return Font(name=FONT, size=self.size, bold=self.bold, color=self.color)

    def pattern(self) -> PatternFill:
        return PatternFill("solid", fgColor=self.fill) if self.fill else PatternFill()

    def border(self) -> Border:
        return Border(bottom=Side("thin", color=self.line)) if self.line else Border()

    def alignment(self, right_to_left: bool) -> Alignment:
        start, end = ("right", "left") if right_to_left else ("left", "right")
        return Alignment(
            horizontal={"start": start, "end": "right" if self.number_format != "General" else end}.get(
                self.align, "center"
            ),
            vertical="center",
            wrap_text=self.wrap,
            indent=int(self.align == "start"),
            readingOrder=2 if right_to_left and self.number_format == "General" else 0,
        )


TITLE = Style(size=16, bold=True, color=ACCENT, wrap=True)
HEADLINE = Style(size=13, bold=True, color="FFFFFF", fill=ACCENT, wrap=True)
HEADING = Style(size=11, bold=True, color=ACCENT, line=ACCENT, wrap=True)
BODY = Style(wrap=True)
NOTE = Style(size=9, color=MUTED, wrap=True)
HEADER = Style(size=9, bold=True, color="FFFFFF", fill=ACCENT, align="center", wrap=True)
CELL = Style(line=RULE, wrap=True)

_BY_UNIT = {
    "share": "0.0%",
    "m_s": "0.00",
    "kg_m3": "0.000",
    "mw": "#,##0.00",
    "years": "0.0",
    **dict.fromkeys(("w_m2", "kwh_m2", "mwh", "hours", "money"), "#,##0"),
}
_BY_KEY = {
    **dict.fromkeys(("score", "contribution", "r_squared", "shear_exponent"), "0.000"),
    **dict.fromkeys(("weibull_k", "chi_square_percent", "chi_square_critical"), "#,##0.00"),
    "chi_square_counts": "#,##0",
    "year": "0",
    "prevailing_deg": "0",
}


def number_format(key: str, values: list[float]) -> str:
    """By the quantity's unit, or else the fewest decimals that show these values to four digits."""
    if known := _BY_KEY.get(key) or _BY_UNIT.get(unit_kind(key) or ""):
        return known
    sizes = sorted(abs(value) for value in values[:500] if value)
    typical = sizes[len(sizes) // 2] if sizes else 1
    most = min(max(4 - len(str(int(typical))), 0) if typical >= 1 else 4 + (typical < 0.01) * 2, 6)
    decimals = next(
        d for d in range(most + 1) if d == most or all(round(v, d) == round(v, most) for v in sizes)
    )
    return "#,##0" + ("." + "0" * decimals if decimals else "")
