"""Files to plain tables and records. Every table is opened by `table.open_table`."""
