"""Documents that pdflatex sets with no macro of ours."""
