"""Times plan() of plan_numpy.py on one model, and prints the median.  usage: time_plan_numpy.py MODEL"""
import pathlib
import statistics
import sys
import timeit
import tomllib

from plan_numpy import plan

model = tomllib.loads(pathlib.Path(sys.argv[1]).read_text())
print("seconds:", statistics.median(timeit.repeat(lambda: plan(model), number=1, repeat=7)))
