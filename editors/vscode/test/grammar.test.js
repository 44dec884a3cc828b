// Runs the grammar in the engine that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const root = path.join(__dirname, "..");
const { grammars } = require("../package.json").contributes;

const loading = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => require(path.join(root, grammars.find((it) => it.scopeName === scope).path)),
}).loadGrammar("source.stk");

/** Each coloured token as `text:scope`, and whether anything is left open at the end. */
async function colours(script) {
  const grammar = await loading;
  let state = textmate.INITIAL;
  const found = script.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const coloured = tokens.filter((it) => !/^(source|meta)\./.test(it.scopes.at(-1)));
    return coloured.map((it) => `${line.slice(it.startIndex, it.endIndex)}:${it.scopes.at(-1)}`);
  });
  return { found, isOpen: state.depth > 1 };
}

test("a keyword is a name where the language takes it for one", async () => {
  const { found } = await colours("let step = f(to: t.trials, é1, game)");
  assert.deepEqual(found, [
    "let:storage.type.stk",
    "step:variable.other.stk",
    "=:keyword.operator.stk",
    "f:entity.name.function.stk",
    "to:variable.parameter.stk",
    "trials:variable.other.property.stk",
  ]);
});

test("subject is a keyword only before to", async () => {
  const { found } = await colours("leader subject to subject");
  assert.equal(found.filter((it) => it.startsWith("subject:keyword")).length, 1);
});

test("numbers are whole tokens", async () => {
  const numbers = ["1_000", "2.5e-3", ".5", "3.", "1.e5"];
  const { found } = await colours(numbers.join(" "));
  assert.deepEqual(found, numbers.map((it) => `${it}:constant.numeric.stk`));
});

test("a text hides comments, and ends with its line", async () => {
  const { found, isOpen } = await colours('"a # \\" b" # c\n“open\ntrue');
  assert.deepEqual(found.filter((it) => !it.includes(":string")), [
    '\\":constant.character.escape.stk',
    "# c:comment.line.stk",
    "true:constant.language.stk",
  ]);
  assert.ok(!isOpen);
});

for (const opening of ["rhai {", "rhai # why\n\n{", "1; rhai{"]) {
  test(`Rhai runs from ${JSON.stringify(opening)} to its own closing brace`, async () => {
    const hidden = ['"}"', "'}'", '#"a"}"#', "`}${ if a { 1 } }`", "/* /* } */ } */", "// }", "#{ a: 1 }"];
    const { found, isOpen } = await colours(`${opening}\n${hidden.join("\n")}\nwhile x { break; }\n}\nnot while`);
    assert.deepEqual(found.slice(-3), ["while:keyword.control.rhai", "break:keyword.control.rhai", "not:keyword.control.stk"]);
    assert.ok(!isOpen);
  });
}

test("a variable called rhai opens no block", async () => {
  const { found } = await colours("rhai\nlet a = {b: none}");
  assert.equal(found.at(-1), "none:constant.language.stk");
});

test("every script of the project ends outside all blocks and texts", async () => {
  const folder = path.join(root, "../../scripts");
  const names = fs.readdirSync(folder, { recursive: true }).filter((it) => it.endsWith(".stk"));
  assert.ok(names.length > 10);
  for (const name of names) {
    const { found, isOpen } = await colours(`${fs.readFileSync(path.join(folder, name), "utf8")}\nnone`);
    assert.deepEqual([found.at(-1), isOpen], ["none:constant.language.stk", false], name);
  }
});
