"""Real servers on loopback, from the configuration files in deploy/, and waiting for things to happen."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

import httpx
import trustme
from support import program

from jacketwatch.ingest.mqtt.broker import LOOPBACK, free_port
from jacketwatch.ingest.mqtt.connection import BrokerAddress

DEPLOY = Path(__file__).resolve().parents[2] / "deploy"
PASSWORD = "p@ss/w:rd " + secrets.token_hex(8)
SERVICE_USER, ALERTS_USER = "jacketwatch/service", "jacketwatch/alerts"


def wait_for(condition, timeout_s=60):
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {timeout_s} s"
        time.sleep(0.1)
    return result


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


class Server:
    """Runs, in a temporary folder of its own, while it is entered. `stop` is kill -9."""

    stop_signal = signal.SIGKILL

    def __init__(self):
        self.port, self.process, self.options = free_port(), None, {}

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="jacketwatch-test-"))
        try:
            self.prepare()
            self.start()
            self.set_up()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def set_up(self):
        pass

    def is_ready(self):
        return is_listening(self.port)

    def start(self):
        log = self.folder / "log"
        with log.open("a") as file:
            self.process = subprocess.Popen(
                self.command, stdout=file, stderr=file, cwd=self.folder, **self.options
            )
        wait_for(lambda: self.process.poll() is not None or self.is_ready())
        assert self.process.poll() is None, log.read_text()

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait()


class OpenMosquitto(Server):
    """With its defaults, as a first trial would have it."""

    def prepare(self):
        self.address = BrokerAddress(LOOPBACK, self.port)
        (self.folder / "conf").write_text(f"listener {self.port} {LOOPBACK}\nallow_anonymous true\n")
        self.command = [program("mosquitto"), "-c", self.folder / "conf"]


class Mosquitto(Server):
    """Every user has the same password."""

    def __init__(self, *platforms, more_acl=""):
        super().__init__()
        self.url = f"mqtts://{LOOPBACK}:{self.port}"
        self._users = [SERVICE_USER, ALERTS_USER, *(quote(name, safe="") for name in platforms)]
        self._more_acl = more_acl

    def prepare(self):
        folder, authority = self.folder, trustme.CA()
        certificate = authority.issue_cert(LOOPBACK)
        authority.cert_pem.write_to_path(folder / "ca.crt")
        certificate.cert_chain_pems[0].write_to_path(folder / "server.crt")
        certificate.private_key_pem.write_to_path(folder / "server.key")
        (folder / "passwords").touch()
        for user in self._users:
            subprocess.run(
                [program("mosquitto_passwd"), "-b", folder / "passwords", user, PASSWORD], check=True
            )
        (folder / "acl").write_text((DEPLOY / "mosquitto/acl").read_text() + self._more_acl)
        config = (DEPLOY / "mosquitto/mosquitto.conf").read_text()
        for place in "secrets", "config", "data":
            config = config.replace(f"/mosquitto/{place}", str(folder))
        assert "listener 8883\n" in config
        config = config.replace("listener 8883", f"listener {self.port} {LOOPBACK}")
        (folder / "conf").write_text(config + ("user root\n" if os.geteuid() == 0 else ""))
        self.command = [program("mosquitto"), "-c", folder / "conf"]

    def environment(self, user=SERVICE_USER):
        return {
            "JACKETWATCH_MQTT_USERNAME": user if user in self._users else quote(user, safe=""),
            "JACKETWATCH_MQTT_PASSWORD": PASSWORD,
            "JACKETWATCH_MQTT_CA_FILE": str(self.folder / "ca.crt"),
        }

    def address(self, user=SERVICE_USER):
        return BrokerAddress.parse(self.url, self.environment(user))


class InfluxDb(Server):
    def prepare(self):
        config = (
            (DEPLOY / "influxdb/influxdb.conf").read_text().replace("/var/lib/influxdb", str(self.folder))
        )
        assert '":8086"' in config
        config = config.replace('":8086"', f'"{LOOPBACK}:{self.port}"').replace(":8088", f":{free_port()}")
        (self.folder / "conf").write_text(config)
        self.command = [program("influxd"), "-config", self.folder / "conf"]

    def set_up(self):
        self.query(f"CREATE USER admin WITH PASSWORD '{PASSWORD}' WITH ALL PRIVILEGES")
        self.query(f"CREATE USER jacketwatch WITH PASSWORD '{PASSWORD}'")

    def query(self, statement, database=""):
        data, url = {"q": statement, "db": database}, f"http://{LOOPBACK}:{self.port}/query"
        response = httpx.post(url, data=data, auth=("admin", PASSWORD), timeout=60, trust_env=False)
        (result,) = response.raise_for_status().json()["results"]
        assert "error" not in result, result
        return [row for series in result.get("series", []) for row in series["values"]]

    def new_database(self):
        """The environment for a new, empty one."""
        self.database = name = f"db_{secrets.token_hex(4)}"
        self.query(f"CREATE DATABASE {name}")
        self.query(f"GRANT ALL ON {name} TO jacketwatch")
        url = f"http://jacketwatch:{quote(PASSWORD, safe='')}@{LOOPBACK}:{self.port}/{name}"
        return {"JACKETWATCH_INFLUXDB_URL": url}


class PostgreSql(Server):
    stop_signal = signal.SIGQUIT  # as in a crash, but it takes its backends along

    def prepare(self):
        installed = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin/postgres")), reverse=True)
        self._programs, folder = Path(program("postgres", *installed)).resolve().parent, self.folder
        for name in "postgresql.conf", "pg_hba.conf", "create.sql":
            shutil.copy(DEPLOY / "postgresql" / name, folder)
        if os.geteuid() == 0:  # it refuses to run as root
            self.options = {"user": "nobody"}
            for path in folder, *folder.iterdir():
                shutil.chown(path, "nobody")
        self._run("initdb", "--no-sync", "--no-locale", "-E", "UTF8", "-D", folder / "data")
        settings = {
            "config_file": folder / "postgresql.conf",
            "hba_file": folder / "pg_hba.conf",
            "listen_addresses": LOOPBACK,
            "port": self.port,
            "unix_socket_directories": folder,
        }
        self.command = [self._programs / "postgres", "-D", folder / "data"]
        self.command += [f"--{name}={value}" for name, value in settings.items()]

    def is_ready(self):
        return self._run("pg_isready", check=False).returncode == 0

    def set_up(self):
        self._run("psql", "-v", "ON_ERROR_STOP=1", "-f", "create.sql", "postgres")

    def new_database(self):
        """The environment for a new, empty one."""
        name = f"db_{secrets.token_hex(4)}"
        self._run("createdb", "--owner=jacketwatch", "--template=jacketwatch", name)
        url = f"postgresql://jacketwatch:{quote(PASSWORD, safe='')}@{LOOPBACK}:{self.port}/{name}"
        return {"JACKETWATCH_DATABASE_URL": url}

    def _run(self, name, *arguments, check=True):
        environment = {"PGHOST": str(self.folder), "PGPORT": str(self.port), "JACKETWATCH_PASSWORD": PASSWORD}
        command = [self._programs / name, *arguments]
        done = subprocess.run(command, env=environment, cwd=self.folder, capture_output=True, **self.options)
        assert done.returncode == 0 or not check, done.stderr
        return done


class Webhook(ThreadingHTTPServer):
    """Answers with `status`, and keeps the time, headers and body of each request that it takes."""

    SECRET = "a secret of the tests"

    def __init__(self):
        self.status, self.refused, self.taken = 204, 0, []
        hook = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body, status = self.rfile.read(int(self.headers["Content-Length"])), hook.status
                if status == 204:
                    hook.taken.append((time.time(), self.headers, body))
                else:
                    hook.refused += 1
                self.send_response(status)
                self.end_headers()

            def log_message(self, *_):
                pass

        super().__init__((LOOPBACK, 0), Handler)
        self.url = f"http://{LOOPBACK}:{self.server_port}/hook?key=hidden"
        self.environment = {"JACKETWATCH_WEBHOOK_URL": self.url, "JACKETWATCH_WEBHOOK_SECRET": self.SECRET}

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    @property
    def notices(self):
        return [json.loads(body) for *_, body in self.taken]
