"""When each row is. Every file and container asks here, and has no rule of its own.

choice      which columns of a table say when
origins     a column of any origin as times; spellings, written and digits are the date parser
timeline    which way the rows run, and which are absent, repeated or out of order
schedule    the step, and the rests of a working week
future      the times that come next
"""
