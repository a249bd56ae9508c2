"""Firefox and WebKit as Debian ships them, which Playwright cannot drive.

Both take W3C WebDriver commands: Firefox over its Marionette socket, and WebKit over HTTP.
"""

import json
import os
import signal
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress

import httpx

# Generous, for busy machines: only a failing test waits this long.
PATIENCE = 20
START_PATIENCE = 60

BACKSPACE, ENTER, SHIFT, CONTROL = "\ue003", "\ue007", "\ue008", "\ue009"
LEFT, UP, RIGHT, DOWN = "\ue012", "\ue013", "\ue014", "\ue015"

WINDOW = {"width": 1280, "height": 1000}
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"

# Each command's name in Marionette, and its path over HTTP.
COMMANDS = {
    "Navigate": "url",
    "Back": "back",
    "Refresh": "refresh",
    "ExecuteScript": "execute/sync",
    "PerformActions": "actions",
    "ElementSendKeys": "element/{id}/value",
    "SetWindowRect": "window/rect",
}

FIREFOX_PREFERENCES = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    # Spare processes only cost time.
    "dom.ipc.processPrelaunch.enabled": False,
    "fission.autostart": False,
    # No name is looked up and no proxy is used, so only 127.0.0.1 is within reach.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}

# The list outlives the page, so that one look at the end of a test sees every page's errors.
WATCH = """
    if (window.isWatched) return;
    window.isWatched = true;
    const note = (text) => (sessionStorage.errors = `${sessionStorage.errors ?? ""}${text}\\n`);
    addEventListener("error", ({ message }) => note(message));
    addEventListener("unhandledrejection", ({ reason }) => note(reason));
    addEventListener("securitypolicyviolation", ({ violatedDirective }) => note(violatedDirective));
"""

# Nothing, while another element covers it.
PLACE = """
    const element = document.querySelector(arguments[0]);
    if (!element) return null;
    element.scrollIntoView({ block: "center", behavior: "instant" });
    const { left, top, width, height } = element.getClientRects()[0] ?? {};
    if (!width) return null;
    const [x, y] = [left + width * arguments[1], top + height / 2].map(Math.round);
    return element.contains(document.elementFromPoint(x, y)) ? { x, y } : null;
"""


class DriverError(Exception):
    pass


def wait_for(read, is_wanted=bool, patience=PATIENCE):
    """Ask until the answer is the one wanted. A page or a port may not be there at first."""
    deadline = time.monotonic() + patience
    while True:
        try:
            found = read()
        except (DriverError, OSError, httpx.ConnectError) as error:
            found = error
        else:
            if is_wanted(found):
                return found
        assert time.monotonic() < deadline, f"Still {found!r}"
        time.sleep(0.02)


class Browser:
    """One window, as a user handles it. `send` gives a command to its driver."""

    def __init__(self, send, downloads):
        self.send = send
        self.downloads = downloads
        send("SetWindowRect", **WINDOW)

    def run(self, script, *arguments):
        return self.send("ExecuteScript", script=script, args=arguments)

    def read(self, expression):
        return self.run(f"return {expression}")

    def expect(self, expression, wanted):
        wait_for(lambda: self.read(expression), lambda found: found == wanted)

    def expect_text(self, selector, part):
        script = "return document.querySelector(arguments[0])?.textContent ?? ''"
        wait_for(lambda: self.run(script, selector), lambda text: part in " ".join(text.split()))

    def expect_boxes(self, **texts):
        script = "return arguments[0].map((id) => document.getElementById(id)?.value ?? null)"
        wanted = [str(text) for text in texts.values()]
        wait_for(lambda: self.run(script, list(texts)), lambda found: found == wanted)

    def wait_for_result(self):
        self.expect("!!document.querySelector('#result:not(.stale, :has(.pending))')", True)

    @contextmanager
    def leaving(self):
        """Wait for the page that takes this one's place, and watch it for errors."""
        token = str(time.monotonic())
        self.run("document.documentElement.dataset.left = arguments[0]", token)
        yield
        arrived = f"document.documentElement.dataset.left !== '{token}' && document.readyState"
        self.expect(arrived, "complete")
        self.run(WATCH)

    def open(self, address):
        with self.leaving():
            self.send("Navigate", url=address)

    def reload(self):
        with self.leaving():
            self.send("Refresh")

    def back(self):
        with self.leaving():
            self.send("Back")

    def follow(self, selector):
        with self.leaving():
            self.click(selector)

    def take_errors(self):
        script = "const { errors } = sessionStorage; sessionStorage.clear(); return errors ?? ''"
        return self.run(script).splitlines()

    def place(self, selector, across=0.5):
        """The point that is this share of the way across an element, once it is in sight."""
        return wait_for(lambda: self.run(PLACE, selector, across))

    def mouse(self, *steps):
        """Each step is "down", "up" or a point to move to."""
        actions = [
            {"type": "pointerMove", "duration": 0, **step}
            if isinstance(step, dict)
            else {"type": f"pointer{step.title()}", "button": 0}
            for step in steps
        ]
        self._perform("pointer", actions)

    def click(self, selector, across=0.5):
        self.mouse(self.place(selector, across), "down", "up")

    def type(self, keys):
        self._keys([(way, key) for key in keys for way in ("keyDown", "keyUp")])

    def send_keys(self, selector, keys):
        """Type in one element, much faster than `type` does in WebKit."""
        element = self.run("return document.querySelector(arguments[0])", selector)
        self.send("ElementSendKeys", id=element[ELEMENT], text=keys)

    def chord(self, *keys):
        self._keys([("keyDown", key) for key in keys] + [("keyUp", key) for key in keys[::-1]])

    def choose_file(self, selector, path):
        self.place(selector)
        self.send_keys(selector, str(path))

    def _keys(self, strokes):
        self._perform("key", [{"type": way, "value": key} for way, key in strokes])

    def _perform(self, device, actions):
        self.send("PerformActions", actions=[{"type": device, "id": device, "actions": actions}])


@contextmanager
def _running(command, home, variables=None, **options):
    """A program and its children, with a home of their own."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8"}
    with (
        (home / f"{command[0]}.log").open("w") as log,
        subprocess.Popen(
            command,
            env=environment | (variables or {}),
            cwd=home,
            start_new_session=True,
            **{"stdout": log, "stderr": log} | options,
        ) as process,
    ):
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)


@contextmanager
def firefox(home):
    profile = home / "profile"
    profile.mkdir()
    preferences = FIREFOX_PREFERENCES | {"browser.download.dir": str(home)}
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items()]
    (profile / "user.js").write_text("\n".join(lines), encoding="utf-8")
    command = ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile]

    with ExitStack() as stack:
        stack.enter_context(_running(command, home))
        port = int(wait_for((profile / "MarionetteActivePort").read_text, patience=START_PATIENCE))
        connection = socket.create_connection(("127.0.0.1", port), START_PATIENCE)
        stream = stack.enter_context(stack.enter_context(connection).makefile("rb"))

        def receive():
            length = b"".join(iter(lambda: stream.read(1).strip(b":"), b""))
            return json.loads(stream.read(int(length)))

        def send(name, **parameters):
            message = json.dumps([0, 0, f"WebDriver:{name}", parameters]).encode()
            connection.sendall(b"%d:%s" % (len(message), message))
            *_, error, result = receive()
            if error:
                raise DriverError(f"{error['error']}: {error['message']}")
            return (result or {}).get("value")

        receive()  # Its greeting.
        send("NewSession")
        yield Browser(send, downloads=home)


@contextmanager
def webkit(home):
    with ExitStack() as stack:
        # Xvfb finds a free display, and so has a clipboard that no other test shares.
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24"]
        screen = stack.enter_context(_running(command, home, stdout=subprocess.PIPE))
        variables = {
            "DISPLAY": f":{int(screen.stdout.readline())}",
            "NO_AT_BRIDGE": "1",
            # With no graphics card, compositing only costs time.
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
        }
        with socket.create_server(("127.0.0.1", 0)) as spare:
            port = spare.getsockname()[1]
        command = ["WebKitWebDriver", "--host=127.0.0.1", f"--port={port}"]
        stack.enter_context(_running(command, home, variables))
        address = f"http://127.0.0.1:{port}"
        client = httpx.Client(base_url=address, timeout=START_PATIENCE, trust_env=False)
        stack.enter_context(client)

        def post(path, parameters):
            response = client.post(path, json=parameters)
            value = response.json()["value"]
            if response.is_error:
                raise DriverError(f"{value['error']}: {value['message']}")
            return value

        def send(name, **parameters):
            return post(f"/session/{session}/{COMMANDS[name].format(**parameters)}", parameters)

        wait_for(lambda: client.get("/status").is_success, patience=START_PATIENCE)
        session = post("/session", {"capabilities": {}})["sessionId"]
        yield Browser(send, downloads=home)


# How each engine is started, and the programs that it needs.
ENGINES = {"firefox": (firefox, ["firefox-esr"]), "webkit": (webkit, ["WebKitWebDriver", "Xvfb"])}
