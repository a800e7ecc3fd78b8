"""Writes footings.ifc and merged.ifc."""
