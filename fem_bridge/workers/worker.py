"""A worker process: pickled calls come in on stdin and their outcomes go out on stdout.

It is run as a script, never through the caller's `__main__`, so a user's script needs no guard.
"""

import os
import pickle
import queue
import signal
import sys
import threading


def serve() -> None:
    """Answer calls until the parent closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    # Native libraries print to stdout, which must not end up among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # On Windows, loading a DLL can block while another thread reads the standard input.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    sys.path[:] = pickle.load(requests)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(requests))
        finally:
            os._exit(0)  # The parent has gone: do not live on as an orphan, even in mid-solve.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            function, item = pickle.loads(calls.get())
            answer = pickle.dumps((True, function(item)))
        except Exception as error:
            answer = pickle.dumps((False, f"{type(error).__name__}: {error}"))
        answers.write(answer)
        answers.flush()


if __name__ == "__main__":
    serve()
