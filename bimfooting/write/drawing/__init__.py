"""The sheets, and their DXF and PDF files."""
