"""`stk --lsp` under pytest-lsp, a client that holds every answer to the protocol and to an editor's capabilities."""

import asyncio
import sysconfig
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types

SERVER = pytest_lsp.ClientServerConfig(server_command=[str(Path(sysconfig.get_path("scripts")) / "stk"), "--lsp"])


@pytest_lsp.fixture(config=SERVER, params=["visual-studio-code", "neovim", "emacs"])
async def client(request, lsp_client: pytest_lsp.LanguageClient):
    server = await lsp_client.initialize_session(types.InitializeParams(pytest_lsp.client_capabilities(request.param)))
    lsp_client.encoding = server.capabilities.position_encoding
    yield
    await lsp_client.shutdown_session()


async def diagnostics(client, uri):
    await asyncio.wait_for(client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS), 300)
    return list(client.diagnostics[uri])


@pytest.mark.asyncio
@pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")
async def test_a_slip_is_shown_looked_into_and_mended(client, tmp_path):
    library, script = tmp_path / "my games.stk", tmp_path / "main.stk"
    library.write_text("# Pennies\nlet coin = zero_sum([[1, -1], [-1, 1]])\n")
    uri = script.as_uri()
    lines = ['import "my games.stk"', "let s = solve(coin)", 'print("🎲é", s.strategy, slove)']
    client.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "stk", 1, "\r\n".join(lines)))
    )
    [slip] = await diagnostics(client, uri)
    encoding = {"utf-8": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}[client.encoding]

    def place(line, before):
        units = len(lines[line].partition(before)[0].encode(encoding)) // len(" ".encode(encoding))
        return {"text_document": types.TextDocumentIdentifier(uri), "position": types.Position(line, units)}

    assert (slip.range.start, slip.range.end) == (place(2, "slove")["position"], place(2, ")")["position"])
    assert "did you mean `solve`" in slip.message

    fields = await client.text_document_completion_async(types.CompletionParams(**place(2, "ategy")))
    assert [it.label for it in fields.items] == ["strategy"]
    hover = await client.text_document_hover_async(types.HoverParams(**place(1, "olve")))
    assert "pessimistic" in hover.contents.value
    found = await client.text_document_definition_async(types.DefinitionParams(**place(1, "oin")))
    assert found == types.Location(library.as_uri(), types.Range(types.Position(1, 4), types.Position(1, 8)))

    mended = types.TextDocumentContentChangeWholeDocument("\n".join(lines).replace("slove", "1"))
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri), [mended])
    )
    assert await diagnostics(client, uri) == []
