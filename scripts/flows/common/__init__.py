"""What the flows share. It imports none of them, and none of them imports another."""
