"""What an editor sees and does: the reports of a proof, and the corrected copy."""
