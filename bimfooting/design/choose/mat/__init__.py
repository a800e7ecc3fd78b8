"""Searches for the plan, thickness, bars and links of a mat."""
