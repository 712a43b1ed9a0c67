"""The former name of `representations`."""

from exact.geometry.representations import Region, region, to_coverage, to_halfspace

__all__ = ["Region", "region", "to_coverage", "to_halfspace"]
