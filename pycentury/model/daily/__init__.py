"""The daily model: the order of a run, a year, a month and a day. Start reading at `day`."""
