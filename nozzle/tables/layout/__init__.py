"""Where the table lies in a sheet: its header, its units and its rows."""
