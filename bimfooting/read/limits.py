"""The most that is read: well above real use, and short of exhausting the machine."""

MODEL_BYTES = 1 << 30  # zipped or not
TABLE_BYTES = 64 << 20
WORKBOOK_BYTES = 256 << 20  # unzipped
PROJECT_BYTES = 16 << 20
DRAWING_BYTES = 128 << 20
ROWS = 500_000
CELLS = 10_000_000  # in the box round those of a sheet that are filled
COLUMNS = 50_000
CASES = 500
CORNERS = 5000
