"""Paper for a class: sheets of a table, exercises with their key, and worksheets."""
