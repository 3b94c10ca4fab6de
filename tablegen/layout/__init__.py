"""Pages as cells, spans, rules and headings, and their geometry. Nothing here knows PDF or HTML."""
