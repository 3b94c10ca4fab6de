"""How a table was computed: its constants, and its computer's habits."""
