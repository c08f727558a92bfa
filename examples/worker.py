"""Evaluates a study's trials over HTTP: python3 worker.py http://127.0.0.1:8080/api/v1/studies/ID"""
import http.client
import json
import math
import os
import socket
import sys
import threading
import time
import urllib.error
import urllib.request

WORKER, held = f"{socket.gethostname()}:{os.getpid()}", []
HEADERS = {"Content-Type": "application/json", "Authorization": f"Bearer {os.getenv('CHAOSOPT_HTTP_TOKEN', '')}"}

def simulate(radius, height):  # Your simulator. A constraint is met where it is 0 or less.
    lid = math.pi * radius * radius
    return {"value": 2 * lid + 2 * math.pi * radius * height, "constraints": [1000 - lid * height]}

def call(route, **body):
    text = json.dumps({"worker": WORKER, **body}, default=lambda numbers: numbers.tolist())  # Takes NumPy's too.
    request = urllib.request.Request(f"{sys.argv[1].rstrip('/')}/{route}", text.encode(), HEADERS)
    while True:  # Every call may be repeated, so this outlasts a silo's restart.
        try:
            return json.load(urllib.request.urlopen(request, timeout=60))
        except (OSError, http.client.IncompleteRead) as error:
            if isinstance(error, urllib.error.HTTPError) and error.code < 500:
                sys.exit(error.read().decode())
            print(f"Trying again: {error}", file=sys.stderr)
            time.sleep(1)

def beat():  # Keeps the trial ours, however long the simulator takes.
    while True:
        time.sleep(call("heartbeat", trials=[trial["id"] for trial in held])["leaseSeconds"] / 5)

threading.Thread(target=beat, daemon=True).start()
while not (lease := call("lease"))["ended"]:
    for trial in (held := lease["trials"]):
        try:
            answer = simulate(**trial["point"])
        except Exception as error:
            answer = {"failure": repr(error)}
        call("answer", trial=trial["id"], **answer)
