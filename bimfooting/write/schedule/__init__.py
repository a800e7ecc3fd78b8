"""The bar schedule: as CSV, as a workbook, and for bending machines."""
