"""Proofreading: locate a table in a document, align it, judge each cell, and report.

Nothing here knows any one table or file format. `docs/architecture.md` describes the steps.
"""
