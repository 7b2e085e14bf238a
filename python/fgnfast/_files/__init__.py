"""Files in and out. A file is read in stages that each have one job.

source      bytes, whatever the compression
formats     one typed `Table`, whatever the format; cells says what a cell means
choice      which of its columns hold the values, the times and the labels
columns     those columns as they stand; or, for arrivals, packets and binning
tidying     missing values, and what the timeline says of the rows; warnings of what is probably not meant
"""
