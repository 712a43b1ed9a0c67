"""Games in tables: CSV files and workbooks."""
