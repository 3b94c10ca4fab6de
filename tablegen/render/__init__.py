"""Drawing pages as PDF, HTML, SVG and CSV. No arithmetic here, and no table's name."""
