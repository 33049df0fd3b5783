#!/usr/bin/env python3
"""Measures Surfel beside bare OpenGL on the same Mesa. docs/performance.md gives the method."""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median, quantiles

import numpy as np
from PIL import Image

from baseline import OpenGl
from effects import EFFECTS, Drawing, write_project
from running import Running, peak_megabytes
from scale import JOBS, VERTEX
from scene import Scene, write_ball
from screen import Screen

SIZE = (1280, 720)
SIZE_FLAG = ("--size", "{}x{}".format(*SIZE))
SAVES = 15


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.1f} ms"


def beside(ours: list[float], theirs: list[float]) -> str:
    return f"{ms(median(ours))}; OpenGL {ms(median(theirs))}; {median(ours) / median(theirs):.2f}×"


class Bench:
    def __init__(self, binary: Path, released: Path | None, folder: Path, screen: Screen) -> None:
        self.binary, self.released, self.folder, self.screen = binary, released, folder, screen
        self.scene = Scene(folder / "lights", has_msaa=False)
        self.usual_scene = Scene(folder / "usual", has_msaa=True)
        self.opengl = OpenGl(self.scene, self.uniforms(self.scene.folder))
        self.picture, self.lesson = folder / "out.png", folder / "lesson"
        self.run("new", "many-lights", self.lesson, "--solved")

    def run(self, *arguments: str | Path, status: int = 0) -> str:
        done = subprocess.run([self.binary, *arguments], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stdout

    def uniforms(self, folder: Path, *flags: str) -> dict[str, list[float]]:
        listed = json.loads(self.run("inspect", folder, "--json", *SIZE_FLAG, *flags))
        return {uniform["name"]: uniform["value"] for uniform in listed["uniforms"]}

    def timed(self, *arguments: str | Path, status: int = 0) -> float:
        started = time.perf_counter()
        self.run(*arguments, status=status)
        return time.perf_counter() - started

    def saves(self, surfel: Running, scene: Scene, edit: Callable[[], str]) -> str:
        """Surfel and OpenGL take turns, so both meet the same load on the machine."""
        ours, sharp, shares, theirs = [], [], [], []
        for _ in range(SAVES + 1):
            text, old, saved = edit(), self.screen.red(), time.time()
            scene.save(text)
            compiled = surfel.next("compiled")
            is_on_screen = scene is self.usual_scene
            shown = self.screen.when(lambda red: red != old) if is_on_screen else surfel.next("drawn").at
            ours.append(shown - saved)
            shares.append(compiled.at - saved)
            if is_on_screen:
                sharp.append(surfel.next("sharp").at - saved)
            surfel.next("refined")
            surfel.settle(0.3)
            theirs.append(self.opengl.compile_and_draw(text))
        sharpened = f"; drawn at full size after {ms(median(sharp))}" if sharp else ""
        return f"{beside(ours[1:], theirs[1:])}; own share {ms(median(shares))}{sharpened}"

    def both_saves(self, surfel: Running, scene: Scene) -> str:
        surfel.next("refined")
        surfel.settle()
        number = self.saves(surfel, scene, scene.other_number)
        return f"a number {number}\n  code {self.saves(surfel, scene, scene.other_code)}"

    def save(self) -> str:
        self.opengl.resize(SIZE)
        with Running(self.binary, "render", self.scene.folder, "--watch", "-o", self.picture, *SIZE_FLAG) as surfel:
            result = self.both_saves(surfel, self.scene)
        self.assert_same_picture(self.opengl.pixels)
        return result

    def assert_same_picture(self, pixels: bytes, share: float = 0.99) -> None:
        theirs = np.frombuffer(pixels, "u1").reshape(SIZE[1], SIZE[0], 4)[::-1, :, :3]
        apart = np.abs(np.array(Image.open(self.picture).convert("RGB"), int) - theirs).max(2)
        assert (apart <= 3).mean() > share, f"only {(apart <= 3).mean():.1%} of the two pictures agree"

    def window_save(self) -> str:
        self.opengl.resize(Screen.PREVIEW_SIZE, samples=4)
        with Running(self.binary, self.usual_scene.folder) as surfel:
            return self.both_saves(surfel, self.usual_scene)

    def frames(self, folder: Path, opengl: Callable[[], float]) -> str:
        ours, theirs = [], []
        flags = ("--animate", "timeline", "--frames", "11", "-o", self.folder / "out.gif", *SIZE_FLAG)
        for _ in range(3):
            with Running(self.binary, "render", folder, *flags) as surfel:
                ours += [surfel.next("drawn").took for _ in range(11)][1:]
            theirs += [opengl() for _ in range(10)]
        return beside(ours, theirs)

    def frame(self) -> str:
        self.opengl.resize(SIZE)
        self.scene.save(text := self.scene.other_number())
        self.opengl.compile_and_draw(text)
        return self.frames(self.scene.folder, self.opengl.draw)

    def lifted_frame(self) -> str:
        """The picture after a save that changes a number, which is then fed as a uniform."""
        self.opengl.resize(SIZE)
        ours, theirs = [], []
        with Running(self.binary, "render", self.scene.folder, "--watch", "-o", self.picture, *SIZE_FLAG) as surfel:
            surfel.next("refined")
            for _ in range(SAVES + 1):
                self.scene.save(text := self.scene.other_number())
                ours.append(surfel.next("drawn").took)
                surfel.settle(0.1)
                self.opengl.compile_and_draw(text)
                theirs.append(self.opengl.draw())
        return beside(ours[1:], theirs[1:])

    def effect(self, name: str) -> str:
        write_project(EFFECTS[name], folder := self.folder / name)
        passes = [(), ("--pass", "sun")] if name == "shadow" else [()]
        drawing = Drawing(self.opengl.gl, EFFECTS[name], SIZE, [self.uniforms(folder, *flags) for flags in passes])
        drawing.draw()
        self.run("render", folder, "-o", self.picture, *SIZE_FLAG)
        # Each cuts the inside of a patch in its own way.
        self.assert_same_picture(drawing.pixels, 0.9 if name == "tessellation" else 0.99)
        return self.frames(folder, drawing.draw)

    def interface(self) -> str:
        shader = next(self.lesson.glob("*.frag"))
        text, frames = shader.read_text(), []
        with Running(self.binary, self.lesson) as surfel:
            surfel.next("drawn")
            surfel.settle()
            for save in range(10):
                shader.write_text(f"{text}\nconst int SAVE = {save};\n")
                for step in range(40):
                    subprocess.run(["xdotool", "mousemove", str(600 + step), "300"], check=True)
                    time.sleep(0.02)
                frames += [event.took for event in surfel.settle() if event.name == "window-frame"]
            memory, before = surfel.megabytes(), surfel.cpu_seconds()
            time.sleep(10)
            idle = f"{surfel.events.qsize()} redraws and {10 * (surfel.cpu_seconds() - before):.1f}% CPU when still"
        slow = quantiles(frames, n=100)[94]
        return f"UI frame {ms(median(frames))}, 95th percentile {ms(slow)}; {idle}; {memory:.0f} MB"

    def time_to_start(self, binary: Path) -> float:
        self.screen.when(lambda red: red == 0)
        with Running(binary, self.usual_scene.folder) as surfel:
            took = self.screen.when(lambda red: red > 60) - surfel.started
            surfel.settle()
        return took

    def start(self) -> str:
        binaries = [self.binary, *filter(None, [self.released])]
        ours, *earlier = map(median, zip(*([self.time_to_start(binary) for binary in binaries] for _ in range(5))))
        return ms(ours) + "".join(f"; released {ms(theirs)}; {ours / theirs:.2f}×" for theirs in earlier)

    def scale(self, name: str) -> str:
        write, larger = JOBS[name]
        results = []
        for size in (larger // 10, larger):
            arguments = write(Path(tempfile.mkdtemp(dir=self.folder)), size)
            started = time.perf_counter()
            process = subprocess.Popen([self.binary, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            memory = peak_megabytes(process)
            took = time.perf_counter() - started
            outcome = f", exit status {process.returncode}" if process.returncode else ""
            if name in ("lines", "uniforms") and not process.returncode:
                outcome = f" (OpenGL {ms(self.opengl.compile_and_fill(VERTEX, Path(arguments[1]).read_text()))})"
            results.append(f"{size:,} in {ms(took)} and {memory:.0f} MB{outcome}")
        return "; ".join(results)

    def reloads(self) -> str:
        memory = []
        with Running(self.binary, self.scene.folder) as surfel:
            surfel.next("drawn")
            for count in range(1101):
                self.scene.save(self.scene.other_code() if count % 2 else self.scene.other_number())
                surfel.next("drawn", after=surfel.next("compiled").at)
                if count % 500 == 100:
                    surfel.settle()
                    memory.append(f"{surfel.megabytes():.0f} MB after {count}")
        return ", ".join(memory)

    def big_mesh(self) -> str:
        write_ball(mesh := self.folder / "big.obj", 500)
        with_it, without = [], []
        for _ in range(5):
            with_it.append(self.timed("inspect", self.scene.folder, "--mesh", mesh))
            without.append(self.timed("inspect", self.scene.folder))
        return f"{ms(median(with_it) - median(without))} to load {mesh.stat().st_size / 1e6:.0f} MB"

    def endless_loop(self) -> str:
        shader = self.folder / "endless.frag"
        loop = "float x = gl_FragCoord.x; while (x > -1.0) { x = abs(sin(x)); } color = vec4(x);"
        shader.write_text(f"#version 330\nout vec4 color;\nvoid main() {{ {loop} }}")
        command = ("render", shader, "-o", self.picture, "--size")
        sizes = ("1280x720", "1920x1080", "3840x2160")
        return ", ".join(f"{ms(median(self.timed(*command, size, status=1) for _ in range(3)))} at {size}" for size in sizes)

    def grading(self) -> str:
        results = []
        for count in (30, 300):
            for index in range(count):
                hand_in = shutil.copytree(self.lesson, self.folder / f"class{count}" / str(index))
                shader = next(hand_in.glob("*.frag"))
                shader.write_text(f"{shader.read_text()}\nconst int STUDENT = {index};\n")
            results.append(self.timed("grade", self.folder / f"class{count}"))
        return f"{ms(results[0] / 30)} each for 30; 300 take {results[1] / results[0]:.1f}× as long"


MEASURES = ["save", "window_save", "frame", "lifted_frame", *EFFECTS, "interface", "start", "reloads"]
MEASURES += ["big_mesh", "endless_loop", "grading", *JOBS]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/surfel"))
    parser.add_argument("--released", type=Path, help="an earlier release's program, to start beside it")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=MEASURES)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, closing(Screen(folder)) as screen:
        os.environ.pop("WAYLAND_DISPLAY", None)
        os.environ.update(DISPLAY=screen.display, SURFEL_HOME=f"{folder}/home", MESA_SHADER_CACHE_DISABLE="true")
        bench = Bench(options.binary.resolve(), options.released, Path(folder), screen)
        for measure in options.only:
            family = bench.effect if measure in EFFECTS else bench.scale if measure in JOBS else None
            result = family(measure) if family else getattr(bench, measure)()
            print(f"{measure}: {result}", flush=True)


if __name__ == "__main__":
    main()
