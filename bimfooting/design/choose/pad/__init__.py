"""A flat pad that stands alone, chosen by least cost."""
