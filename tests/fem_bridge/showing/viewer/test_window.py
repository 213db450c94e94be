"""`fem-bridge view` in a real window under Xvfb, worked by real keys and clicks."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import ImageColor, ImageGrab

from fem_bridge.palette import ACCENT, MISS

_PATIENCE_S = 40
SCENE = np.s_[130:630, 260:1140]


@pytest.fixture(scope="module")
def display(program):
    command = [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    command += ["-screen", "0", "1400x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class User:
    def __init__(self, xdotool, display, viewer):
        self._xdotool, self._display, self.viewer = xdotool, display, viewer

    def does(self, *words):
        command, settings = (
            [self._xdotool, *map(str, words)],
            os.environ | {"DISPLAY": self._display},
        )
        return subprocess.run(command, env=settings, capture_output=True, encoding="utf-8").stdout

    def clicks(self, x, y):
        self.does("mousemove", round(x), round(y), "click", 1)

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self._display).convert("RGB"), int)

    def finds(self, colour, within=0):
        """x and y of the scene's pixels of that colour."""
        is_alike = np.abs(self.screen()[SCENE] - ImageColor.getrgb(colour)).max(axis=2) <= within
        return np.argwhere(is_alike)[:, ::-1] + (SCENE[1].start, SCENE[0].start)

    def title(self):
        return self.does("search", "--name", "fem-bridge", "getwindowname").strip()

    def waits(self, until):
        deadline = time.monotonic() + _PATIENCE_S
        while not until():
            assert self.viewer.poll() is None, self.viewer.stderr.read()
            assert time.monotonic() < deadline, self.title()
            time.sleep(0.1)

    def reads(self, title):
        self.waits(lambda: self.title().startswith(title))

    @contextmanager
    def sees_the_scene_change(self):
        before = self.screen()[SCENE]
        yield
        self.waits(lambda: (self.screen()[SCENE] != before).any(axis=2).mean() > 0.05)


@pytest.fixture
def viewing(program, display):
    @contextmanager
    def start(*arguments):
        command = [sys.executable, "-m", "fem_bridge", "view", *arguments]
        settings = os.environ | {"DISPLAY": display}
        xdotool = program("xdotool")
        with subprocess.Popen(command, env=settings, stderr=subprocess.PIPE, text=True) as viewer:
            user = User(xdotool, display, viewer)
            try:
                user.does("mousemove", 700, 60)
                user.waits(lambda: len(user.finds(MISS, 50)) > 0)
                yield user
                user.does("key", "q")
                _, complaints = viewer.communicate(timeout=_PATIENCE_S)
                assert viewer.returncode == 0
                assert "Traceback" not in complaints
            finally:
                user.does("mouseup", 1)
                viewer.kill()

    return start


def test_choosing_probing_warping_and_buckling(viewing, result):
    with viewing(result.folder, "--panel", "Plate") as user:
        user.reads("Plate | Utilisation")
        user.clicks(1000, 300)
        user.waits(lambda: len(user.finds(ACCENT)) > 20)
        assert user.finds(ACCENT).mean(axis=0) == pytest.approx((1000, 300), abs=12)
        with user.sees_the_scene_change():
            user.does("key", "w")
        user.waits(lambda: len(user.finds(MISS)) > 100)  # The readings do not hide the hot spot.
        user.does("mousemove", 700, 550, "mousedown", 1)
        with user.sees_the_scene_change():
            for _ in range(5):  # VTK drops a move that comes in the same instant as the press.
                user.does("sleep", 0.1, "mousemove_relative", "--", 20, -20)
        user.does("mouseup", 1)
        user.does("key", "Down", "b")
        user.reads("Arch | Buckling mode")
        user.clicks(100, 98)  # The third of the panels.
        user.reads("Patched | Utilisation")
        user.does("key", "plus", "plus")
        user.reads("Patched | Utilisation, ply 2")
        # Two of the fields, in what VTK takes for a double click.
        user.does("mousemove", 1230, 98, "click", 1, "mousemove", 1230, 122, "click", 1)
        user.does("key", "f")
        user.waits(lambda: "dry face of ply 2, MPa" in user.title())


def test_a_click_on_the_hull_opens_that_panel(viewing, hull_result):
    with viewing(hull_result.folder, "--field", "verdict") as user:
        user.reads("Whole hull | Verdict")
        user.clicks(*np.median(user.finds(MISS, 50), axis=0))
        user.reads("H02-1 | Utilisation")
        user.does("key", "h")
        user.reads("Whole hull | FEM utilisation")


def test_a_click_through_the_shell_opens_the_frame_behind_it(viewing, framed_result):
    failing = tuple(f"{s.name} |" for s in framed_result.stiffeners if s.verdict == "fail")
    with viewing(framed_result.folder, "--no-labels") as user:
        user.reads("Whole hull | Compliance factor")
        red = user.finds(MISS, 50)
        lowest = red[red[:, 1].argmax()]  # The near side's plating stands before it.
        user.clicks(*red[np.linalg.norm(red - lowest + (0, 6), axis=1).argmin()])
        user.reads(failing)
        user.does("key", "h")
        user.reads("Whole hull | Compliance factor")
        with user.sees_the_scene_change():
            user.does("key", "s")
