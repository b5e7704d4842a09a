# The pictures of the manual and the course. They are committed, so no other job needs these.

.PHONY: diagrams screenshots course-diagrams mismatch-picture
diagrams: all ## Draw the diagrams of the manual and the course again, from real runs
	@scripts/install-packages.sh diagrams
	python3 scripts/pictures/diagrams.py .

screenshots: all ## Take the manual's pictures of GTKWave and of the report page again
	@scripts/install-packages.sh screenshots
	scripts/pictures/gtkwave.sh docs/pictures/gtkwave.png
	scripts/pictures/report-page.sh docs/pictures/mismatch.png

# The names that these had in release 0.1.0.
course-diagrams: diagrams
mismatch-picture: screenshots
