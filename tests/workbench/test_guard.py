"""Who is let in, tried on a server that the test starts on the loopback address."""

import http.client
import json

import pytest

from support import run

PAGES = ["/", "/static/main.js", "/static/codemirror/index.js", "/static/echart/index.js"]
CALLS = ["/api/contents", "/api/progress", "/api/stop"]
EDIT = {"values": {"interest": "6%"}}


@pytest.fixture
def server(serving, open_models):
    return serving(open_models)


def request(server, path, headers=(), body=None):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    is_call = path.startswith("/api/")
    content = json.dumps(body or {}) if is_call else None
    connection.request("POST" if is_call else "GET", path, content, dict(headers))
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def test_every_route_needs_the_token_the_host_and_the_origin(server):
    token = {"x-lifecells-token": server.token}
    refused = [
        {},
        {"x-lifecells-token": server.token[:-1]},
        {"x-lifecells-token": "é"},
        token | {"host": f"elsewhere.test:{server.port}"},
        token | {"origin": "http://elsewhere.test"},
        token | {"origin": f"http://127.0.0.1:{server.port + 1}"},
        token | {"origin": "null"},
    ]
    for path in [*PAGES, *CALLS, "/missing"]:
        assert [request(server, path, each).status for each in refused] == [403] * len(refused)
        own = token | {"origin": f"http://127.0.0.1:{server.port}"}
        assert request(server, path, own).status == (404 if path == "/missing" else 200)
    for each in refused:
        request(server, "/api/set_inputs", each, EDIT)
    assert server.open_models.sessions["toy"].edit_count() == 0


def test_the_cookie_opens_static_files_only(server):
    page = request(server, f"/?token={server.token}")
    assert "script-src 'self';" in page.getheader("content-security-policy")
    assert request(server, "/").getheader("set-cookie") is None
    cookie = {"cookie": page.getheader("set-cookie").partition(";")[0]}
    assert request(server, "/static/main.js", cookie).status == 200
    assert request(server, "/static/../guard.py", cookie).status == 404
    assert [request(server, path, cookie).status for path in ["/", *CALLS]] == [403] * 4


def test_there_is_no_socket(server):
    upgrade = {"connection": "upgrade", "upgrade": "websocket", "sec-websocket-version": "13"}
    assert request(server, "/", upgrade).status == 403
    assert request(server, f"/?token={server.token}", upgrade).status != 101


def test_it_listens_on_loopback_with_a_token_of_its_own(server, serving, open_models):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert len(server.token) >= 40
    assert serving(open_models).token != server.token


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/api/_answer", {}, "no such call"),
        ("/api/sheet", {"table": "account"}, "malformed"),
        ("/api/sheet", {"view": {"table": "acount"}}, "Did you mean 'account'"),
        ("/api/sheet", {"view": {"space": "Policy", "to": "x"}}, "whole numbers"),
        ("/api/sheet", {"view": {"space": "Policy", "page": "x"}}, "whole number"),
        ("/api/details", {"at": "Policy.cost("}, "not a target"),
    ],
)
def test_a_bad_request_is_told_why(server, path, body, cause):
    response = request(server, path, {"x-lifecells-token": server.token}, body)
    assert response.status == 400
    assert cause in json.loads(response.text)["error"]


def test_serve_refuses_bad_options_before_it_starts(server, toy):
    for options, cause in [
        (["--port", server.port], "is in use"),
        (["--set", "interest=9"], "If you mean 9%"),
        (["--policy", "1"], "go together"),
        (["tyo"], "Did you mean 'toy'"),
    ]:
        outcome = run("serve", "--no-browser", "--project", toy, *options)
        assert (outcome.code, outcome.out) == (2, "")
        assert cause in outcome.err
