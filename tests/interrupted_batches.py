"""
Press Ctrl-C at random moments of threaded batches, and check that the decoder stays usable.

The argument is the number of interrupts. A deadlock ends the script with the stacks of all threads.
"""

import faulthandler
import gc
import random
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from sage.all import GF

from sage_bms import HyperbolicCode, simulate

decoder, rng = HyperbolicCode(GF(2), (15, 15), 9).decoder(), random.Random(0)
words, pool = np.eye(225, dtype=np.uint8), ThreadPoolExecutor(2)
calls = [
    lambda: decoder.decode_many(words, threads=2),
    lambda: simulate(decoder, [0.01] * 4, 20, 1, pool),
]
expected = [call() for call in calls]
interrupts = 0
while interrupts < int(sys.argv[1]):
    faulthandler.dump_traceback_later(60, exit=True)
    number = interrupts % 4 // 3
    try:
        # Sage turns the alarm into a KeyboardInterrupt, by the same path as Ctrl-C.
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-3))
        while signal.getitimer(signal.ITIMER_REAL)[0]:
            assert calls[number]() == expected[number]
        # Either Python has dropped the interrupt in a finalizer, or the signal is still on its way.
        time.sleep(0.02)
    except KeyboardInterrupt:
        interrupts += 1
    assert gc.isenabled()
assert [call() for call in calls] == expected
assert not expected[0].codewords.any()
print(f"usable after {interrupts} interrupts")
